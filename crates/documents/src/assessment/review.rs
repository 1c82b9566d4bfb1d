//! What is still open, what has happened, and who signs.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_figure::say;
use hazmark_record::{Action, Approval, Comment, Difference, Entry, Finding, Kind, Stamp, Subject, day_of};
use hazmark_step::Severity;

use crate::outline::{Block, Cell, Section, Source, Span, Table, fact, introduced};
use crate::wording::{self, join};

pub(super) fn open_points(source: &Source, findings: &[Finding]) -> Section {
    let (p, record, language) = (source.publication, source.record, source.language);
    let cells = |finding: &Finding| [finding.rule.label(language).into(), finding.subject(record, language).into()];
    let open = findings.iter().filter(|finding| finding.is_open()).map(cells);
    let open = Block::table(say!(p, "Open points"), [(say!(p, "Finding"), 1), (say!(p, "Subject"), 1)], open);
    let verdict = if open.is_empty() {
        say!(
            p,
            "On {day}, the check of the record left no open point. It finds gaps in the record, and does not judge whether the machine is safe.",
            day = source.today
        )
    } else {
        say!(p, "On {day}, the check of the record found these gaps.", day = source.today)
    };
    let waived = findings.iter().filter_map(|finding| {
        let (waiver, [rule, subject]) = (record.waivers.get(finding.waiver?)?, cells(finding));
        Some([rule, subject, Cell::detailed(&waiver.reason, signed(waiver.provided.as_ref()))])
    });
    let columns = [(say!(p, "Finding"), 3), (say!(p, "Subject"), 3), (say!(p, "Reason"), 4)];
    let waived = Block::table(say!(p, "Waived findings"), columns, waived);
    let blocks = [Block::paragraph(verdict), open, waived, comments(source), lost_geometry(source)];
    Section::new("open-points", say!(p, "Open points"), blocks)
}

fn signed(stamp: Option<&Stamp>) -> String {
    stamp.map(|stamp| join([&stamp.by, &day_of(stamp.at).to_string()], ", ")).unwrap_or_default()
}

fn comments(source: &Source) -> Block {
    let p = source.publication;
    let row = |comment: &Comment| {
        let subjects = comment.hazard.iter().chain(&comment.view).filter_map(|id| source.record.item(*id));
        [
            Span::strong(comment.label()).into(),
            Cell::detailed(&comment.text, signed(comment.provided.as_ref())),
            join(subjects.map(|item| wording::title(p, item)), "\n").into(),
        ]
    };
    let columns = [(say!(p, "No."), 8), (say!(p, "Comment"), 60), (say!(p, "Subject"), 32)];
    let unresolved = source.record.comments.iter().filter(|comment| !comment.resolved);
    Block::table(say!(p, "Unresolved comments"), columns, unresolved.map(row))
}

/// A face that is missing from the pictures can hide a hazard.
fn lost_geometry(source: &Source) -> Block {
    let p = source.publication;
    let problems = p.index().into_iter().flat_map(|index| &index.model().problems);
    let lost = problems.filter(|problem| problem.severity == Severity::Lost).map(|one| [one.to_string().into()]);
    Block::table(say!(p, "Missing from the model and its pictures"), [(say!(p, "Finding"), 1)], lost)
}

/// One row for each run of changes that one person made on one day.
pub(super) fn history(source: &Source) -> Section {
    let p = source.publication;
    let key = |entry: &Entry| (entry.revision, day_of(entry.stamp.at), entry.stamp.by.clone());
    let rows = p.published().trail().chunk_by(|a, b| key(a) == key(b)).map(|entries| {
        let (revision, day, author) = key(&entries[0]);
        let changes = changes(source, entries.iter().map(|entry| &entry.what));
        [day.to_string().into(), revision.to_string().into(), author.into(), changes]
    });
    let columns = [(say!(p, "Date"), 14), ("PSI".into(), 7), (say!(p, "Name"), 20), (say!(p, "Changes"), 59)];
    Section::new("history", say!(p, "History"), [Block::table(say!(p, "Changes to the record"), columns, rows)])
}

fn changes<'a>(source: &Source, differences: impl Iterator<Item = &'a Difference>) -> Cell {
    let (mut items, mut others) = (BTreeMap::<Action, Vec<(Kind, u32)>>::new(), Vec::new());
    for difference in differences {
        let number = difference.label.rsplit('-').next().and_then(|number| number.parse().ok());
        match (difference.subject, number) {
            (Subject::Item(kind, _), Some(number)) => items.entry(difference.action).or_default().push((kind, number)),
            _ => others.push(difference.describe(source.language)),
        }
    }
    let mut seen = BTreeSet::new();
    others.retain(|line| seen.insert(line.clone()));
    let items =
        items.into_iter().map(|(action, labels)| format!("{}: {}", action.label(source.language), runs(labels)));
    Cell::lines(items.chain(others).map(|line| [Span::text(line)]))
}

/// Such as `H-1 … H-9, M-3`.
fn runs(mut labels: Vec<(Kind, u32)>) -> String {
    labels.sort_unstable();
    labels.dedup();
    let label = |(kind, number): &(Kind, u32)| format!("{}-{number}", kind.prefix());
    let runs = labels.chunk_by(|a, b| a.0 == b.0 && a.1 + 1 == b.1).map(|run| match run {
        [first, _, .., last] => format!("{}\u{a0}…\u{a0}{}", label(first), label(last)),
        _ => join(run.iter().map(label), ", "),
    });
    join(runs, ", ")
}

pub(super) fn sign_off(source: &Source) -> Section {
    let (p, record) = (source.publication, source.record);
    let row = |approval: &Approval| {
        let verdict = if approval.approved { say!(p, "Approved") } else { say!(p, "Rejected") };
        let stale = approval.edition != record.edition;
        let remark = if stale { say!(p, "The assessment has changed since.") } else { String::new() };
        [signed(approval.provided.as_ref()).into(), Cell::detailed(verdict, remark), approval.note.as_str().into()]
    };
    let columns = [(say!(p, "Name"), 3), (say!(p, "Decision"), 3), (say!(p, "Comment"), 4)];
    let reviews = Block::table(say!(p, "Recorded reviews"), columns, record.approvals.iter().map(row));
    let release = Block::facts([fact(say!(p, "Released by"), signed(record.released.as_ref()))]);

    let roles = [say!(p, "Prepared"), say!(p, "Checked"), say!(p, "Approved")];
    let rows = roles.map(|role| [role.into(), Cell::default(), Cell::default(), Cell::default()]);
    let columns = [(say!(p, "Role"), 18), (say!(p, "Name"), 30), (say!(p, "Date"), 18), (say!(p, "Signature"), 34)];
    let form = Block::Table(Table { form: true, ..Table::new(say!(p, "Signatures"), columns, rows) });
    let scope = say!(p, "The signatures apply to: {imprint}", imprint = p.imprint());
    Section::new("sign-off", say!(p, "Sign-off"), [reviews, release].into_iter().chain(introduced(scope, form)))
}
