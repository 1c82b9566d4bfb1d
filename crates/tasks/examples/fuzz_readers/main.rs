//! Feeds random mutations to the reader of projects, edits or PLCS, and puts whatever it accepts to use. Keeps the
//! inputs that panic, are slow, or give a project that does not read back as it was written.
//!
//! `fuzz_readers psi|edits|plcs SEED SECONDS OUT_FOLDER`. After a hang or an abort, the input is `current` in that folder.

mod mutation;

use std::fs;
use std::io::{Cursor, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use hazmark_figure::{Publication, Size};
use hazmark_record::{Audience, Classification, Editor, Project, Published, day_of};
use hazmark_step::Progress;
use hazmark_tasks::import::{Answers, Contents, Destination, Incoming};
use hazmark_tasks::{Export, Format, User, publish, report};
use jiff::Timestamp;
use mutation::{Random, mutate};

const SLOW: Duration = Duration::from_secs(10);
const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

struct Bench {
    /// The project that uses every field.
    project: Editor,
    entries: Vec<(String, Vec<u8>)>,
    user: User,
    out: PathBuf,
}

impl Bench {
    fn new(out: &Path) -> Result<Self> {
        let path = Path::new(ROOT).join("tests/format-1/every-field.psi");
        let (mut zip, mut entries) = (zip::ZipArchive::new(fs::File::open(&path)?)?, Vec::new());
        for at in 0..zip.len() {
            let (mut entry, mut bytes) = (zip.by_index(at)?, Vec::new());
            entry.read_to_end(&mut bytes)?;
            entries.push((entry.name()?.to_string(), bytes));
        }
        let user = User { cache_folder: out.join("cache"), data_folder: out.join("data"), ..User::current() };
        Ok(Self { project: Editor::open(&path)?, entries, user, out: out.into() })
    }

    fn copy(&self) -> Editor {
        Editor::new(self.project.project().clone(), self.project.files().clone())
    }

    fn publication(&self, editor: &Editor, classification: Classification) -> Result<Publication> {
        let audience = Audience::everyone(classification);
        let published = Published::preview(editor.project(), editor.files(), editor.current(), &audience);
        publish(published, None, "de", &self.user, &Progress::default())
    }

    fn seeds(&self, reader: &str) -> Result<Vec<Vec<u8>>> {
        Ok(match reader {
            "psi" => vec![self.project.project().to_record()?.into_bytes()],
            "edits" => vec![fs::read(Path::new(ROOT).join("tests/format-1/edits.json"))?],
            "plcs" => {
                let publication = self.publication(&self.project, Classification::Internal)?;
                vec![hazmark_exchange::plcs::export(&publication, day_of(Timestamp::now())).remove(0).bytes]
            }
            _ => bail!("there is no reader {reader}"),
        })
    }

    /// None where the input is refused.
    fn read(&self, reader: &str, input: &[u8], random: &mut Random) -> Result<Option<Editor>> {
        let (mut editor, author) = (self.copy(), self.user.engineer());
        let accepted = match reader {
            "psi" => return self.open(input, random),
            "edits" => editor.apply_json(input, &|name| Ok(name.into()), &author, Timestamp::now()).is_ok(),
            _ => {
                if random.below(2) == 0 {
                    editor = Editor::new(Project::new(Default::default()), Default::default());
                }
                let mut answers = Answers { contents: Some(Contents::Plcs), ..Answers::default() };
                answers.options.update = true;
                let file = Incoming::new("fuzz.stp", input.into());
                let edits = Destination::new(&editor, None, &self.user).preview(&file, &answers).plan.edits;
                !edits.is_empty() && editor.apply(edits, &author, Timestamp::now()).is_ok()
            }
        };
        Ok(accepted.then_some(editor))
    }

    /// One zip in five is damaged as well, in the headers at its start or in its directory.
    fn open(&self, record: &[u8], random: &mut Random) -> Result<Option<Editor>> {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in &self.entries {
            let options = zip::write::SimpleFileOptions::default().compression_level(Some(1));
            zip.start_file(name.as_str(), options)?;
            zip.write_all(if name == "project.ron" { record } else { bytes })?;
        }
        let mut bytes = zip.finish()?.into_inner();
        if random.below(5) == 0 {
            let at = (bytes.len() - 1000 + random.below(1100)) % bytes.len();
            bytes[at] = random.below(256) as u8;
        }
        fs::write(self.out.join("current.psi"), bytes)?;
        Ok(Editor::open(&self.out.join("current.psi")).ok())
    }

    /// An export may be refused, but must not panic.
    fn put_to_use(&self, editor: &Editor, random: &mut Random) -> Result<()> {
        let (project, current) = (editor.project(), editor.current());
        let again = Project::from_record(project.to_record()?.as_bytes()).context("it does not read back")?;
        ensure!(again == *project, "it reads back changed");
        report::findings(&project.check(current, day_of(Timestamp::now())), current, "de");
        for revision in project.revisions() {
            report::record(project, revision, "en");
            report::differences(&project.compare(revision, current), "en");
        }
        let classification = [Classification::Internal, Classification::External][random.below(2)];
        // Most formats take far longer than reading does.
        if let Some(&format) = Format::ALL.get(random.below(4 * Format::ALL.len()))
            && let Ok(publication) = self.publication(editor, classification)
        {
            let mut export = Export::new(format);
            export.look.size = Size::Pixels { width: 200, height: None };
            let _ = export.render(&publication, &Progress::default());
        }
        Ok(())
    }
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [reader, seed, seconds, out] = &arguments[..] else {
        bail!("usage: fuzz_readers psi|edits|plcs SEED SECONDS OUT")
    };
    let (mut random, out) = (Random(seed.parse()?), Path::new(out));
    fs::create_dir_all(out)?;
    let bench = Bench::new(out)?;
    let seeds = bench.seeds(reader)?;
    let (end, mut runs, mut accepted, mut kept) = (Instant::now() + Duration::from_secs(seconds.parse()?), 0, 0, 0);
    while Instant::now() < end {
        let mut input = random.pick(&seeds).cloned().unwrap_or_default();
        (0..=random.below(3)).for_each(|_| _ = mutate(&mut input, &mut random));
        fs::write(out.join("current"), &input)?;
        let start = Instant::now();
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let Some(editor) = bench.read(reader, &input, &mut random)? else { return Ok(()) };
            accepted += 1;
            bench.put_to_use(&editor, &mut random)
        }));
        let slow = (start.elapsed() > SLOW).then(|| format!("slow, {:.1?}", start.elapsed()));
        let fault = outcome.map_or(Some("panic".into()), |result| result.err().map(|error| format!("{error:#}")));
        if let Some(fault) = fault.or(slow) {
            println!("{reader}-{seed}-{runs}: {fault}");
            fs::write(out.join(format!("{reader}-{seed}-{runs}")), &input)?;
            kept += 1;
        }
        runs += 1;
    }
    println!("{runs} inputs, {accepted} accepted, {kept} kept");
    ensure!(kept == 0, "see {}", out.display());
    Ok(())
}
