//! Binary glTF 2.0, in metres with y up.

mod assembly;
mod builder;
mod marks;

use glam::{DMat3, DQuat};
use gltf_json::scene::UnitQuaternion;
use gltf_json::{Node, Scene};
use hazmark_figure::{File, Publication};
use hazmark_spatial::camera::model_axes;
use hazmark_step::Progress;
use serde_json::json;

use crate::exhibit::Exhibit;
use crate::{Error, notes};
use builder::{Builder, extras};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Options {
    /// Occurrence paths and part names. Neither their geometry nor their names reach the file.
    pub leave_out: Vec<String>,
}

pub fn export(publication: &Publication, options: &Options, progress: &Progress) -> Result<Vec<File>, Error> {
    let mut exhibit = Exhibit::new(publication, &options.leave_out, progress)?;
    let (mut builder, hazards) = (Builder::default(), notes::hazards(publication));
    let mut children = assembly::add(&mut builder, &exhibit, progress)?;
    children.extend(marks::add(&mut builder, &mut exhibit, &hazards)?);

    let y_up_from_model = DMat3::from_cols_array_2d(&model_axes(exhibit.up).map(Into::into)).transpose();
    let name = Some(notes::product_name(publication).to_owned());
    let top = builder.root.push(Node {
        name: name.clone(),
        rotation: Some(UnitQuaternion(DQuat::from_mat3(&y_up_from_model).as_quat().to_array())),
        children: Some(children).filter(|children| !children.is_empty()),
        ..Node::default()
    });
    let record = json!({
        "imprint": publication.imprint(),
        "open_decisions": publication.open_decisions(),
        "draft": publication.is_draft(),
        "internal": publication.is_internal(),
        "language": publication.language(),
        "product": notes::product(publication),
        "hazards": hazards,
    });
    let scene = Scene { name, nodes: vec![top], extensions: None, extras: extras(&record)? };
    builder.root.scene = Some(builder.root.push(scene));
    Ok(vec![File { name: publication.file_name("model", "glb"), bytes: builder.finish()? }])
}
