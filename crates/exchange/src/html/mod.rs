//! One page that needs no network. Its text and pictures are plain HTML, and its script adds the model in 3D.

mod geometry;
mod hazards;
mod markup;
mod page;
mod views;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use hazmark_figure::{File, Publication};
use hazmark_record::fill;
use hazmark_step::Progress;
use sha2::{Digest, Sha256};

use crate::exhibit::Exhibit;
use crate::{Error, notes};
use markup::{Markup, escape};
use views::Tour;

macro_rules! asset {
    ($($name:literal),*) => {
        concat!($(include_str!(concat!("../../../../assets/viewer/", $name))),*)
    };
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Options {
    /// Occurrence paths and part names. Neither their geometry nor their names reach the file or its pictures.
    pub leave_out: Vec<String>,
    /// The file then holds no geometry at all.
    pub pictures_only: bool,
}

/// The page opens in the publication's language, and holds the product's other languages too.
pub fn export(publication: &Publication, options: &Options, progress: &Progress) -> Result<Vec<File>, Error> {
    let mut editions = vec![publication.clone()];
    for language in &publication.published().revision().product.languages {
        if editions.iter().all(|edition| edition.language() != language) {
            editions.push(publication.in_language(language));
        }
    }
    let tour = match publication.index() {
        None if options.leave_out.is_empty() => Tour::default(),
        _ => {
            let mut exhibit = Exhibit::new(publication, &options.leave_out, progress)?;
            Tour::new(&mut exhibit, &editions, !options.pictures_only, progress)?
        }
    };
    let mut markup = Markup::default();
    (0..editions.len()).for_each(|edition| page::edition(&mut markup, &editions, edition, &tour));

    // A browser turns line ends into line feeds before it checks the hashes.
    let scripts = asset!("data.js", "camera.js", "shaders.js", "renderer.js", "callouts.js", "viewer.js", "page.js");
    let [style, script] = [asset!("style.css"), scripts].map(|text| text.replace("\r\n", "\n"));
    let [style_hash, script_hash] = [&style, &script].map(|text| BASE64_STANDARD.encode(Sha256::digest(text)));
    let page = fill(
        asset!("page.html"),
        &[
            ("language", escape(publication.language())),
            ("title", escape(notes::product_name(publication))),
            ("style_hash", style_hash),
            ("script_hash", script_hash),
            ("style", style),
            ("signs", markup.sign_symbols(publication.signs())?),
            ("editions", markup.text),
            ("model", BASE64_STANDARD.encode(&tour.model)),
            ("script", script),
        ],
    );
    Ok(vec![File { name: publication.file_name("viewer", "html"), bytes: page.into_bytes() }])
}
