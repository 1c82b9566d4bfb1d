//! PNG files.

use std::borrow::Cow;

use image::RgbaImage;
use png::{ColorType, Compression, Encoder, Filter, PixelDimensions, Unit};

use crate::Error;

pub fn png(image: &RgbaImage) -> Result<Vec<u8>, Error> {
    encode(image, |_| Ok(()))
}

/// Says how large it prints, and what it shows.
pub(crate) fn described_png(image: &RgbaImage, dpi: f64, title: &str) -> Result<Vec<u8>, Error> {
    encode(image, |encoder| {
        let a_metre = (dpi / 0.0254).round() as u32;
        encoder.set_pixel_dims(Some(PixelDimensions { xppu: a_metre, yppu: a_metre, unit: Unit::Meter }));
        encoder.add_itxt_chunk("Title".into(), title.replace('\0', ""))
    })
}

/// With no more channels than the image needs: a publisher's tools expect a grey picture to have just one.
fn encode(
    image: &RgbaImage,
    describe: impl FnOnce(&mut Encoder<&mut Vec<u8>>) -> Result<(), png::EncodingError>,
) -> Result<Vec<u8>, Error> {
    let pixels = image.as_raw().as_chunks::<4>().0;
    let grey = pixels.iter().all(|[red, green, blue, _]| red == green && green == blue);
    let (colour, samples): (_, Cow<[u8]>) = match (grey, pixels.iter().all(|pixel| pixel[3] == 255)) {
        (true, true) => (ColorType::Grayscale, channels(pixels, [0]).into()),
        (true, false) => (ColorType::GrayscaleAlpha, channels(pixels, [0, 3]).into()),
        (false, true) => (ColorType::Rgb, channels(pixels, [0, 1, 2]).into()),
        (false, false) => (ColorType::Rgba, image.as_raw().into()),
    };
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, image.width(), image.height());
    encoder.set_color(colour);
    encoder.set_compression(Compression::Fast);
    encoder.set_filter(Filter::Adaptive);
    describe(&mut encoder)?;
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&samples)?;
    writer.finish()?;
    Ok(bytes)
}

fn channels<const N: usize>(pixels: &[[u8; 4]], kept: [usize; N]) -> Vec<u8> {
    pixels.iter().map(|pixel| kept.map(|channel| pixel[channel])).collect::<Vec<_>>().into_flattened()
}
