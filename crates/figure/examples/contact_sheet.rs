//! Renders STEP files into labelled contact sheets, to look over many models at once.
//!
//! `cargo run -p hazmark-figure --example contact_sheet -- OUT_FOLDER MODEL...`

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::dvec2;
use hazmark_figure::{RgbaImage, Scene, Signs, picture, text};
use hazmark_record::spatial::Staging;
use hazmark_spatial::{Index, camera};
use hazmark_step::{Progress, Tolerance};

const COLUMNS: u32 = 4;
const ROWS: u32 = 3;
const WIDTH_PX: u32 = 500;
const HEIGHT_PX: u32 = 380;
const LABEL_PX: u32 = 48;

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [folder, models @ ..] = &paths[..] else { return Err("usage: contact_sheet OUT_FOLDER MODEL...".into()) };
    std::fs::create_dir_all(folder)?;
    for (number, models) in (1..).zip(models.chunks((COLUMNS * ROWS) as usize)) {
        let rows = (models.len() as u32).div_ceil(COLUMNS);
        let mut sheet = RgbaImage::from_pixel(COLUMNS * WIDTH_PX, rows * (HEIGHT_PX + LABEL_PX), [255; 4].into());
        for (cell, model) in (0..).zip(models) {
            let (left, top) = (cell % COLUMNS * WIDTH_PX, cell / COLUMNS * (HEIGHT_PX + LABEL_PX));
            let note = match render(model) {
                Ok((image, note)) => {
                    image::imageops::replace(&mut sheet, &image, left.into(), top.into());
                    note
                }
                Err(error) => error.to_string(),
            };
            let at = dvec2((left + 16).into(), (top + HEIGHT_PX).into());
            text::label(
                &mut sheet,
                &model.file_name().unwrap_or_default().to_string_lossy(),
                at + dvec2(0.0, 14.0),
                16.0,
            );
            text::label(&mut sheet, &note, at + dvec2(0.0, 33.0), 13.0);
        }
        let path = folder.join(format!("sheet-{number:02}.png"));
        std::fs::write(&path, picture::png(&sheet)?)?;
        println!("{}", path.display());
    }
    Ok(())
}

fn render(path: &Path) -> Result<(RgbaImage, String), Box<dyn Error>> {
    let model = Arc::new(hazmark_step::load_path(path, Tolerance::default(), &Progress::default())?);
    let note = format!("{} bodies placed, {} problems", model.instances.len(), model.problems.len());
    let scene = Scene::plain(&Index::new(model.clone()), &Staging::default());
    let camera = scene.overview(camera::guess_up(&model), f64::from(WIDTH_PX) / f64::from(HEIGHT_PX));
    Ok((picture::thumbnail(&scene, &camera, &Signs::default(), WIDTH_PX, HEIGHT_PX)?, note))
}
