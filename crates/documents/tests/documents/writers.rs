//! Word and DITA.

use hazmark_documents::{dita, docx};
use hazmark_record::Classification::{External, Internal};
use hazmark_step::Progress;
use serde_json::json;

use crate::projects::*;
use crate::readers::{Folder, unpack};

fn find(folder: &Folder, file: &str, xpath: &str) -> String {
    folder.run("xmllint", &["--nonet", "--xpath", xpath, file]).strip_suffix('\n').unwrap().into()
}

#[test]
fn a_word_processor_finds_the_text_as_typed_and_real_styles() {
    let export = |publication| docx(&publication, TODAY, &Progress::default()).unwrap();
    let folder = Folder::with(&[export(publish(&awkward(), Internal)), export(publish(&press(), External))].concat());
    folder.convert("fodt", &["risk-assessment-en-internal.docx", "safety-chapter-en.docx"]);

    let report = "out/risk-assessment-en-internal.fodt";
    // LibreOffice derives a style of its own from ours for the paragraphs in a table.
    let style = find(
        &folder,
        report,
        "string((//*[@*='Warning_20_Consequence'][local-name()='style'])[last()]/@*[local-name()='name'])",
    );
    for (typed, number) in all_texts().iter().zip(1..) {
        let paragraph = format!("(//*[@*='{style}'][local-name()='p'])[{number}]");
        assert_eq!(find(&folder, report, &format!("string({paragraph})")), typed.replace('\n', ""));
        let breaks = find(&folder, report, &format!("count({paragraph}//*[local-name()='line-break'])"));
        assert_eq!(breaks, typed.matches('\n').count().to_string());
    }
    assert_eq!(find(&folder, report, "string(//*[local-name()='h'][@*[local-name()='outline-level']=3])"), "S-1");

    let chapter = |xpath: &str| find(&folder, "out/safety-chapter-en.fodt", xpath);
    assert_eq!(chapter("string(//*[local-name()='h'][@*[local-name()='outline-level']=2])"), "Intended use");
    assert_eq!(
        chapter("string((//*[local-name()='sequence'][@*='Table'])[2]/..)"),
        "Table 2: Signs in this chapter and on the machine"
    );
    assert_eq!(chapter("normalize-space(//*[local-name()='table-header-rows'])"), "Signal word Meaning");
    assert_eq!(chapter("count(//*[local-name()='table-of-content'])"), "1");
    assert_eq!(chapter("count(//*[local-name()='frame'][not(*[local-name()='desc'])])"), "0");
    assert_eq!(chapter("boolean(//*[local-name()='desc'][starts-with(., 'W024 ')])"), "true");
    assert!(chapter("string(//*[local-name()='footer'])").contains("Press · Revision A · PSI 1 · Draft"));
}

#[test]
fn a_word_file_defines_every_style_and_holds_every_picture_that_it_uses() {
    let parts = unpack(&docx(&conveyor(External), TODAY, &Progress::default()).unwrap()[0]);
    let folder = Folder::with(&parts);
    let names: Vec<_> = parts.iter().map(|part| part.name.as_str()).filter(|name| !name.ends_with(".png")).collect();
    folder.run("xmllint", &[&["--noout"], &names[..]].concat());
    let (document, styles) = (folder.read("word/document.xml"), folder.read("word/styles.xml"));
    let values = |start: &'static str| document.split(start).skip(1).map(|rest| rest.split_once('"').unwrap().0);
    assert!(values("Style w:val=\"").all(|style| styles.contains(&format!("w:styleId=\"{style}\""))));
    assert!(values("w:anchor=\"").all(|anchor| document.contains(&format!("w:name=\"{anchor}\""))));
    assert!(values("r:embed=\"").all(|name| folder.path().join(format!("word/media/{name}.png")).exists()));
    for picture in ["zones-1", "signs-1", "view-05"] {
        assert!(values("r:embed=\"").any(|name| name == picture), "{picture}");
    }
}

#[test]
fn a_dita_map_reaches_every_topic_and_image() {
    let mut editor = press();
    apply(&mut editor, &json!([{"put": {"sticker": {"sign": "ACME"}}}]));
    for classification in [External, Internal] {
        let files = dita(&publish(&editor, classification), TODAY, &Progress::default()).unwrap();
        let folder = Folder::with(&files);
        let mut names: Vec<_> = files.iter().map(|file| file.name.as_str()).collect();
        let written: Vec<_> = names.iter().copied().filter(|name| !name.ends_with(".png")).collect();
        folder.run("xmllint", &[&["--nonet", "--noout"], &written[..]].concat());
        let text: String = written.iter().map(|name| folder.read(name)).collect();
        let mut linked: Vec<_> = text.split(" href=\"").skip(1).map(|rest| rest.split_once('"').unwrap().0).collect();
        assert!(names.remove(0).ends_with(".ditamap") && !names.concat().contains("ACME"));
        names.sort_unstable();
        linked.sort_unstable();
        linked.dedup();
        assert_eq!(linked, names);
    }
}

#[test]
fn a_warning_becomes_a_hazard_statement() {
    let folder = Folder::with(&dita(&publish(&press(), External), TODAY, &Progress::default()).unwrap());
    let statement = |path: &str| {
        find(&folder, "warnings-operation-en.dita", &format!("string(/topic/body/hazardstatement/{path})"))
    };
    assert_eq!(statement("@type"), "danger");
    assert_eq!(statement("messagepanel/*[1][self::typeofhazard]"), "Closing ram");
    assert_eq!(statement("messagepanel/*[2][self::consequence]"), "Hands will be crushed.");
    assert_eq!(statement("messagepanel/*[4][self::howtoavoid]"), "Lock out first.");
    assert_eq!(statement("hazardsymbol/@href"), "images/sign-W024-en.png");
}

#[test]
fn dita_holds_text_as_typed() {
    let folder = Folder::with(&dita(&publish(&awkward(), Internal), TODAY, &Progress::default()).unwrap());
    for (typed, number) in all_texts().iter().zip(1..) {
        let topic = format!("hazard-{number:03}-en-internal.dita");
        assert_eq!(&find(&folder, &topic, "string(//dlentry[dt='Origin']/dd)"), typed);
        assert_eq!(find(&folder, &topic, "boolean(//lines)"), typed.contains('\n').to_string());
    }
}
