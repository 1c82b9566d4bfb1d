//! Finds the rows that hold all the words of a search.

use memchr::memmem::Finder;
use rustc_hash::FxHashMap;

use crate::*;

/// Which of up to 64 words an item holds, as bits.
pub(super) struct Search {
    /// Each with the item that it names, if it is a label.
    words: Vec<(Finder<'static>, Option<(Kind, u32)>)>,
    /// The words' letters beyond ASCII, as capital and small. Folding only these is much faster than folding all.
    capitals: Vec<(String, String)>,
    folded: String,
}

impl Search {
    pub fn new(text: &str) -> Option<Self> {
        let words: Vec<_> = text.split_whitespace().take(64).map(str::to_lowercase).collect();
        let letters = words.iter().flat_map(|word| word.chars()).filter(|letter| !letter.is_ascii());
        let mut capitals: Vec<(String, String)> =
            letters.map(|letter| (letter.to_uppercase().collect(), letter.into())).collect();
        capitals.retain(|(capital, small)| capital != small && !capital.is_ascii());
        let words: Vec<_> = words.iter().map(|word| (Finder::new(word).into_owned(), Kind::of_label(word))).collect();
        (!words.is_empty()).then_some(Self { words, capitals, folded: String::new() })
    }

    fn all(&self) -> u64 {
        u64::MAX >> (64 - self.words.len())
    }

    fn bits(&mut self, item: &dyn AnyItem, texts: &[&Text], plain: &[&[String]]) -> u64 {
        let head = item.head();
        self.folded.clear();
        let wordings = texts.iter().chain([&head.name]).flat_map(|text| text.wordings());
        for wording in wordings.chain(plain.iter().copied().flatten().map(String::as_str)) {
            self.folded.push_str(wording);
            self.folded.push('\n');
        }
        self.folded.make_ascii_lowercase();
        let names_item = |(kind, number)| kind == head.kind && number == head.number;
        for (capital, small) in &self.capitals {
            if capital.bytes().last().is_some_and(|byte| memchr::memchr(byte, self.folded.as_bytes()).is_some()) {
                self.folded = self.folded.replace(capital, small);
            }
        }
        let holds = |(finder, label): &(Finder, Option<_>)| {
            finder.find(self.folded.as_bytes()).is_some() || label.is_some_and(names_item)
        };
        self.words.iter().enumerate().filter(|(_, word)| holds(word)).map(|(bit, _)| 1 << bit).sum()
    }

    pub fn retain(&mut self, revision: &PsiRevision, rows: &mut Vec<Row>) {
        let mut shared = FxHashMap::default();
        shared.extend(
            revision
                .hazards
                .iter()
                .map(|one| (one.id, self.bits(one, &[&one.origin, &one.consequences], &[&one.signs]))),
        );
        shared.extend(revision.zones.iter().map(|one| (one.id, self.bits(one, &[&one.description], &[]))));
        for one in revision.measures.iter().filter(|measure| measure.status != MeasureStatus::Suggested) {
            shared.insert(one.id, self.bits(one, &[&one.description], &[std::slice::from_ref(&one.owner)]));
        }
        rows.retain(|row| {
            let ids = row.measures.iter().map(|measure| &measure.id).chain(row.zones()).chain([&row.hazard.id]);
            let mut bits = ids.filter_map(|id| shared.get(id)).fold(0, |all, own| all | own);
            if let Some(one) = row.situation.filter(|_| bits != self.all()) {
                let texts = [&one.task, &one.people, &one.event, &one.harm, &one.residual_risk];
                bits |= self.bits(one, &texts, &[&one.requirements, &one.standards]);
            }
            bits == self.all()
        });
    }
}
