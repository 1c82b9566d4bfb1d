//! A document with no format yet. The risk assessment and the safety chapter are each built as an [`Outline`], and
//! PDF, Word and DITA each render one. A PDF template reads it as JSON, so its names are in docs/documents.md.

mod art;
mod blocks;
mod maps;
mod pictures;
mod source;

use std::collections::BTreeMap;

use hazmark_figure::{Publication, say};
use hazmark_step::Progress;
use jiff::civil::Date;
use serde::Serialize;

use crate::{Error, assessment, chapter, wording};
pub(crate) use art::{Art, Bitmap};
pub(crate) use blocks::*;
pub(crate) use source::Source;

/// What every page, and the first, says of the document.
#[derive(Serialize)]
pub(crate) struct Front {
    pub language: String,
    pub title: String,
    pub product: String,
    pub imprint: String,
    /// Short enough for a page's margin.
    pub running_imprint: String,
    /// The word for it, while the revision may still change.
    pub draft: Option<String>,
    pub open_decisions: Option<String>,
    pub today: Date,
    /// With `{page}` and `{pages}` to fill in.
    pub page_of_pages: String,
}

#[derive(Serialize)]
pub(crate) struct Outline {
    /// Of the file's name.
    #[serde(skip)]
    pub stem: &'static str,
    #[serde(flatten)]
    pub front: Front,
    /// For the title page.
    pub picture: Option<Image>,
    pub facts: Vec<Fact>,
    pub words: Words,
    pub sections: Vec<Section>,
    #[serde(skip)]
    pub bitmaps: BTreeMap<String, Bitmap>,
}

#[derive(Serialize)]
pub(crate) struct Words {
    pub contents: String,
    pub figure: String,
    pub table: String,
}

#[derive(Serialize)]
pub(crate) struct Section {
    /// Unique, and the same in every revision. It names a DITA topic and is the target of a [`Span::Link`].
    pub id: String,
    pub title: String,
    pub new_page: bool,
    pub blocks: Vec<Block>,
    pub sections: Vec<Section>,
}

impl Front {
    pub fn new(publication: &Publication, title: String, today: Date) -> Self {
        let imprint = publication.imprint();
        Self {
            language: publication.language().into(),
            title,
            product: publication.text(&publication.published().revision().product.name, "the product").into(),
            running_imprint: wording::one_line(&imprint, 90),
            imprint,
            draft: publication.is_draft().then(|| say!(publication, "DRAFT")),
            open_decisions: publication.open_decisions(),
            today,
            page_of_pages: say!(publication, "Page {page} of {pages}"),
        }
    }
}

impl Outline {
    /// The risk assessment for an internal audience, and the safety chapter for an external one. Hazards after the
    /// first `most_hazard_pictures` get a blank picture, which saves a preview the time to draw them.
    pub fn new(
        publication: &Publication,
        today: Date,
        most_hazard_pictures: usize,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let source = Source::new(publication, today, most_hazard_pictures, progress)?;
        let (stem, title, sections) = if publication.is_internal() {
            ("risk-assessment", say!(publication, "Risk assessment"), assessment::sections(&source))
        } else {
            ("safety-chapter", say!(publication, "Safety"), chapter::sections(&source))
        };
        Ok(Self {
            stem,
            front: Front::new(publication, title, today),
            picture: source.pictures.machine.clone(),
            facts: source.title_facts(),
            words: Words {
                contents: say!(publication, "Contents"),
                figure: say!(publication, "Figure"),
                table: say!(publication, "Table"),
            },
            sections,
            bitmaps: source.art.bitmaps,
        })
    }
}

impl Section {
    /// Leaves out the blocks that hold nothing.
    pub fn new(id: impl Into<String>, title: impl Into<String>, blocks: impl IntoIterator<Item = Block>) -> Self {
        let blocks = blocks.into_iter().filter(|block| !block.is_empty()).collect();
        Self { id: id.into(), title: title.into(), new_page: false, blocks, sections: Vec::new() }
    }

    /// Leaves out the sections that hold nothing.
    pub fn with(self, sections: impl IntoIterator<Item = Self>) -> Self {
        Self { sections: sections.into_iter().filter(|section| !section.is_empty()).collect(), ..self }
    }

    pub fn on_new_page(self) -> Self {
        Self { new_page: true, ..self }
    }

    /// Says so where the section would be empty.
    pub fn or_say(mut self, words: String) -> Self {
        if self.is_empty() {
            self.blocks.push(Block::paragraph(words));
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty() && self.sections.is_empty()
    }
}
