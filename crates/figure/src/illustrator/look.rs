//! How a plate is to look.

use crate::Error;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Style {
    #[default]
    Shaded,
    /// Hidden lines removed, with zones and signs in colour.
    LineArt,
    /// Pale parts and dark zones, for printing in black.
    Greyscale,
}

/// Without a height, a picture has its view's proportions, and is higher by any legend.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Size {
    Pixels { width: u32, height: Option<u32> },
    Millimetres { width: f64, height: Option<f64> },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Look {
    pub size: Size,
    pub dpi: f64,
    /// Otherwise the background is white.
    pub transparent: bool,
    /// An SVG is always line art, in colour unless this is [`Style::Greyscale`].
    pub style: Style,
    /// Numbers the callouts, and draws what they say as a legend under the machine.
    pub legend: bool,
    /// Draws the line that names the revision, and the banner of open decisions. A document that says both itself
    /// turns this off.
    pub imprint: bool,
}

impl Default for Look {
    /// Wide enough for a page.
    fn default() -> Self {
        Self {
            size: Size::Pixels { width: 2400, height: None },
            dpi: 300.0,
            transparent: false,
            style: Style::default(),
            legend: false,
            imprint: true,
        }
    }
}

impl Look {
    /// For a picture within a document.
    pub fn embedded(width_px: u32) -> Self {
        Self { size: Size::Pixels { width: width_px, height: None }, imprint: false, ..Self::default() }
    }

    pub(super) fn size_px(&self) -> Result<(u32, Option<u32>), Error> {
        if !(1.0..=100_000.0).contains(&self.dpi) {
            return Err(Error::Dpi(self.dpi));
        }
        let pixels = |length_mm: f64| (length_mm / 25.4 * self.dpi).round() as u32;
        Ok(match self.size {
            Size::Pixels { width, height } => (width, height),
            Size::Millimetres { width, height } => (pixels(width), height.map(pixels)),
        })
    }
}
