//! Pictures of saved views, for one audience.

use std::sync::Arc;

use hazmark_record::spatial::Camera;
use hazmark_record::{Classification, Published, View};
use hazmark_spatial::Index;

use super::{Options, Picture};
use crate::scene::{Marks, Tint, VolumeCache, staging_of};
use crate::{Error, Scene, Signs};

pub struct ViewSource<'a> {
    index: &'a Arc<Index>,
    published: &'a Published,
    language: &'a str,
    tint: Tint,
    signs: Signs,
    volumes: VolumeCache,
}

impl<'a> ViewSource<'a> {
    /// Adds the project's own artwork to `installed`. An external audience gets no ratings, and so a plain tint.
    pub fn new(
        index: &'a Arc<Index>,
        published: &'a Published,
        installed: &Signs,
        language: &'a str,
        tint: Tint,
    ) -> Result<Self, Error> {
        let tint = if published.classification() == Classification::External { Tint::Plain } else { tint };
        let signs = installed.for_project(published.revision(), published.files())?;
        Ok(Self { index, published, language, tint, signs, volumes: VolumeCache::default() })
    }

    pub fn signs(&self) -> &Signs {
        &self.signs
    }

    /// A view without a camera shows the whole model in a picture of this width over height.
    pub fn scene(&mut self, view: &View, aspect: f64) -> (Scene, Camera) {
        let record = self.published.revision();
        let up = self.published.product_revision().shape.as_ref().map(|shape| shape.up).unwrap_or_default();
        let marks = Marks::of(record, view.hazards.as_deref(), self.tint, self.language, up);
        let scene = Scene::new(self.index, &staging_of(record, view), &marks, &mut self.volumes);
        let camera = view.camera.unwrap_or_else(|| scene.overview(up, aspect));
        (scene, camera)
    }

    pub fn render(&mut self, view: &View, options: Options) -> Result<Picture, Error> {
        let (scene, camera) = self.scene(view, options.size_px().x / options.size_px().y);
        super::render(&scene, &camera, &view.positions, &self.signs, options)
    }
}
