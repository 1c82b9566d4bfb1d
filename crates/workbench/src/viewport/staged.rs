//! Keeps the scene in step with the project. It is built on another thread, since a volume can take a while.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use hazmark_figure::scene::{Marks, Tint, VolumeCache, staging_of};
use hazmark_figure::{Scene, Signs};
use hazmark_record::Id;
use hazmark_record::spatial::Staging;
use hazmark_spatial::Index;

use super::Viewport;
use crate::document::Document;
use crate::draw::List;

/// Most scenes are ready within this, and then show in the frame that asked for them.
const WORTH_WAITING: Duration = Duration::from_millis(4);
const STICKER_PX: u32 = 512;

#[derive(PartialEq)]
struct Key {
    version: u64,
    staging: Staging,
    hazards: Option<Vec<Id>>,
    tint: Tint,
    language: String,
    difference: Option<crate::changes::Difference>,
}

pub struct Shown {
    pub scene: Arc<Scene>,
    pub list: Arc<List>,
}

/// The pictures of stuck-on signs, by code and the project's artwork for it.
pub type Stickers = BTreeMap<(String, Option<hazmark_record::FileId>), Option<Arc<image::RgbaImage>>>;

#[derive(Default)]
pub struct Staged {
    index: Option<Arc<Index>>,
    asked: Option<Key>,
    building: Option<Receiver<(Shown, VolumeCache, Stickers)>>,
    volumes: VolumeCache,
    pub shown: Option<Shown>,
}

impl Staged {
    pub fn is_building(&self) -> bool {
        self.building.is_some()
    }
}

impl Viewport {
    pub fn follow(&mut self, document: &Document, signs: &Signs) {
        let Some(index) = document.index() else { return };
        let revision = document.revision();
        if !self.staged.index.as_ref().is_some_and(|known| Arc::ptr_eq(known, index)) {
            // What names parts of another model means nothing in this one.
            *self = Self {
                camera: self.camera,
                rect: self.rect,
                tint: self.tint,
                filter: self.filter,
                up: document.up(),
                wants_fit: self.wants_fit,
                difference: self.difference.take(),
                ..Self::default()
            };
            self.staged.index = Some(index.clone());
            if let Some(first) = revision.views_in_order().first().filter(|_| self.camera.is_none()) {
                self.recall(first, staging_of(revision, first));
            }
        }
        if std::mem::replace(&mut self.up, document.up()) != self.up {
            self.look(hazmark_spatial::camera::Standard::Iso);
        }
        match self.view.as_ref().map(|known| (known, revision.views.get(known.id))) {
            Some((_, None)) => self.leave_view(),
            Some((known, Some(now))) if known != now => {
                if (&known.camera, &known.staging, known.definition) != (&now.camera, &now.staging, now.definition) {
                    self.recall(now, staging_of(revision, now));
                }
                (self.hazards, self.dragged, self.view) =
                    (now.hazards.clone(), now.positions.clone(), Some(now.clone()));
            }
            _ => {}
        }
        self.collect(Duration::ZERO);
        let key = Key {
            version: document.version,
            staging: self.staging.clone(),
            hazards: self.hazards.clone(),
            tint: self.tint,
            language: document.language.clone(),
            difference: self.difference.clone(),
        };
        if self.staged.is_building() || self.staged.asked.as_ref() == Some(&key) {
            return;
        }
        let (index, revision, staging, up) = (index.clone(), revision.clone(), key.staging.clone(), self.up);
        let (hazards, tint, language) = (key.hazards.clone(), key.tint, key.language.clone());
        let (difference, signs, files) = (key.difference.clone(), signs.clone(), document.editor.files().clone());
        let (mut volumes, mut stickers, (sender, receiver)) =
            (self.staged.volumes.clone(), self.stickers.clone(), channel());
        std::thread::spawn(move || {
            let scene = match &difference {
                Some(difference) => difference.new_scene(&revision, &staging, &mut volumes),
                None => Scene::new(
                    &index,
                    &staging,
                    &Marks::of(&revision, hazards.as_deref(), tint, &language, up),
                    &mut volumes,
                ),
            };
            let list = List::of(&scene, difference.is_some() || tint == Tint::Criticality, |code| {
                let render = || {
                    signs
                        .for_project(&revision, &files)
                        .and_then(|signs| signs.render(code, STICKER_PX))
                        .ok()
                        .map(Arc::new)
                };
                stickers.entry((code.to_owned(), revision.artwork.get(code).cloned())).or_insert_with(render).clone()
            });
            // The view may have gone by now.
            let _ = sender.send((Shown { scene: scene.into(), list: list.into() }, volumes, stickers));
        });
        (self.staged.asked, self.staged.building) = (Some(key), Some(receiver));
        self.collect(WORTH_WAITING);
    }

    fn collect(&mut self, patience: Duration) {
        match self.staged.building.as_ref().map(|building| building.recv_timeout(patience)) {
            Some(Ok((shown, volumes, stickers))) => {
                (self.staged.shown, self.staged.volumes, self.staged.building) = (Some(shown), volumes, None);
                self.stickers = stickers;
            }
            // An old scene must not pass for the new one.
            Some(Err(RecvTimeoutError::Disconnected)) => (self.staged.shown, self.staged.building) = (None, None),
            _ => {}
        }
    }
}
