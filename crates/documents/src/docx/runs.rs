//! Paragraphs, and the runs of text in them. Users' text goes through [`formatted`] and nothing else.

use crate::wording::xml;

pub(super) const TAB: &str = "<w:r><w:tab/></w:r>";
pub(super) const KEEP_WITH_NEXT: &str = "<w:keepNext/>";
pub(super) const NEW_PAGE: &str = "<w:pageBreakBefore/>";
pub(super) const FIELD_END: &str = r#"<w:r><w:fldChar w:fldCharType="end"/></w:r>"#;

pub(super) fn paragraph(style: &str, properties: &str, runs: &str) -> String {
    format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>"#)
}

pub(super) fn formatted(properties: &str, text: &str) -> String {
    const START: &str = r#"<w:t xml:space="preserve">"#;
    let text =
        xml(text).replace('\n', &format!("</w:t><w:br/>{START}")).replace('\t', &format!("</w:t><w:tab/>{START}"));
    format!("<w:r><w:rPr>{properties}</w:rPr>{START}{text}</w:t></w:r>")
}

pub(super) fn run(text: &str) -> String {
    formatted("", text)
}

pub(super) fn styled(style: &str, text: &str) -> String {
    formatted(&format!(r#"<w:rStyle w:val="{style}"/>"#), text)
}

/// What follows, up to [`FIELD_END`], is the field's result.
pub(super) fn field_start(code: &str) -> String {
    format!(
        r#"<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText xml:space="preserve"> {} </w:instrText></w:r><w:r><w:fldChar w:fldCharType="separate"/></w:r>"#,
        xml(code)
    )
}

pub(super) fn field(code: &str, result: &str) -> String {
    field_start(code) + &run(result) + FIELD_END
}

/// Word takes no hyphen in a bookmark's name.
pub(super) fn bookmark(section_id: &str) -> String {
    section_id.replace('-', "_")
}

pub(super) fn link(section_id: &str, runs: &str) -> String {
    format!(r#"<w:hyperlink w:anchor="{}">{runs}</w:hyperlink>"#, bookmark(section_id))
}
