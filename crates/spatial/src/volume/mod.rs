//! The meshes of zones that are volumes, for the model as assembled.

mod grid;
mod soup;
mod sweep;

use glam::{DAffine3, DQuat, DVec3};
use hazmark_record::spatial::{Extent, Member, Motion, Solid};
use hazmark_step::Bounds;

use crate::{Error, Index, Mesh};
use grid::Grid;
pub(crate) use soup::Soup;
pub use soup::nearest_on_piece;
use sweep::Path;

/// Larger sizes are taken for a mistake.
const LONGEST_MM: f64 = 1e7;

/// A closed mesh that holds all of the true volume.
#[derive(Debug, Clone, PartialEq)]
pub struct Volume {
    pub mesh: Mesh,
    /// About how far the mesh stands off the true volume. Gaps narrower than twice this, and cavities, are filled.
    pub excess_mm: f64,
    pub bounds: Bounds,
    /// Points spread over the surface.
    pub samples: Vec<DVec3>,
}

impl Volume {
    fn new(mesh: Mesh, excess_mm: f64) -> Self {
        Self { bounds: mesh.bounds(), samples: mesh.samples(192), mesh, excess_mm }
    }
}

/// The topology that an extent is made from.
pub fn members(extent: &Extent) -> &[Member] {
    match extent {
        Extent::Topology(members)
        | Extent::Margin { around: members, .. }
        | Extent::Envelope { moving: members, .. } => members,
        Extent::Solid { .. } => &[],
    }
}

/// `None` for topology. A margin or an envelope takes some tenths of a second, so keep the result.
pub fn mesh(index: &Index, extent: &Extent) -> Result<Option<Volume>, Error> {
    let chord_mm = index.model().tolerance.chord_mm();
    Ok(Some(match extent {
        Extent::Topology(_) => return Ok(None),
        Extent::Solid { solid, frame, centre, rotation } => {
            let mut mesh = Mesh::default();
            let (local, excess_mm) = solid_mesh(solid)?;
            mesh.append(&local, &world_from_solid(index, frame.as_deref(), *centre, *rotation)?);
            Volume::new(mesh, excess_mm)
        }
        Extent::Margin { around, margin_mm } => {
            if !(0.0..=LONGEST_MM).contains(margin_mm) {
                return Err(Error::Invalid("a margin must be between 0 and 10 km"));
            }
            let soup = Soup::new(index, &index.resolve_all(around)?)?;
            let mut grid = Grid::around(&soup.bounds.grown(margin_mm + chord_mm));
            let level_mm = (margin_mm + chord_mm).hypot(grid.cell_radius_mm());
            let band = level_mm - 2.0 * grid.cell_radius_mm()..level_mm + 2.0 * grid.cell_radius_mm();
            grid.fill_with_distances(&soup, band);
            Volume::new(grid.surface(level_mm), level_mm - margin_mm)
        }
        Extent::Envelope { moving, motion } => {
            sweep::envelope(&Soup::new(index, &index.resolve_all(moving)?)?, &Path::new(index, motion)?, chord_mm)
        }
    }))
}

/// Where an [`Extent::Solid`] stands.
pub fn world_from_solid(
    index: &Index,
    frame: Option<&str>,
    centre: [f64; 3],
    rotation: [f64; 4],
) -> Result<DAffine3, Error> {
    let pose = DAffine3::from_rotation_translation(DQuat::from_array(rotation).normalize(), centre.into());
    if !pose.is_finite() {
        return Err(Error::Invalid("the volume's centre or rotation is not valid"));
    }
    Ok(frame.map_or(Ok(DAffine3::IDENTITY), |path| index.world_from_part(path))? * pose)
}

/// The move, in world space, that takes the parts from where they stand to `share` (0 to 1) of the motion.
pub fn pose(index: &Index, motion: &Motion, share: f64) -> Result<DAffine3, Error> {
    Ok(Path::new(index, motion)?.pose(share))
}

fn solid_mesh(solid: &Solid) -> Result<(Mesh, f64), Error> {
    const FACET_EXCESS: f64 = 0.0025;
    let (sizes, made) = match *solid {
        Solid::Box { size_mm } => (size_mm, (Mesh::cuboid(DVec3::from(size_mm)), 0.0)),
        Solid::Cylinder { radius_mm: r, height_mm } => {
            ([r, r, height_mm], (Mesh::cylinder(r, height_mm), r * FACET_EXCESS))
        }
        Solid::Sphere { radius_mm: r } => ([r; 3], (Mesh::capsule([r; 2], 0.0), r * FACET_EXCESS)),
    };
    let valid = sizes.iter().all(|&size| size > 0.0 && size <= LONGEST_MM);
    if valid { Ok(made) } else { Err(Error::Invalid("a volume's sizes must be above 0 and at most 10 km")) }
}
