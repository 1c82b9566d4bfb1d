//! PNG and JPEG files from others.

use std::io::Cursor;

use image::{DynamicImage, ImageReader};

use super::MOST_SIDE_PX;

/// The size is checked before any memory is taken for it. The error is worded to follow the file's name.
pub fn decode(bytes: &[u8], most_megapixels: u64) -> Result<DynamicImage, String> {
    let reader = || ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(|cause| cause.to_string());
    let (width, height) = reader()?.into_dimensions().map_err(|cause| cause.to_string())?;
    if width.max(height) > MOST_SIDE_PX || u64::from(width) * u64::from(height) > most_megapixels << 20 {
        return Err(format!(
            "it has {width} x {height} pixels, and the limits are {most_megapixels} megapixels and {MOST_SIDE_PX} a side"
        ));
    }
    reader()?.decode().map_err(|cause| cause.to_string())
}
