//! How the record points at geometry, and how a view looks at it. Plain data: `hazmark-spatial` gives it meaning.
//!
//! Lengths are millimetres. "Part space" is the frame of an occurrence's part, so that what is given in it moves with
//! the part.

use serde::{Deserialize, Serialize};

pub type Point = [f64; 3];

/// Something in one shape. The `#id`s mean nothing in another export of the model.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Member {
    /// The occurrence, such as `Frame/Plate:2`.
    pub path: String,
    pub target: Target,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Target {
    /// The occurrence with everything in it.
    Part,
    Body(u32),
    Face(u32),
    Edge(u32),
    /// `at` is in part space.
    Point {
        face: u32,
        at: Point,
    },
}

/// A point on a face, edge or body: where a leader ends, or a sign or comment is pinned.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Anchor {
    pub on: Member,
    /// In part space.
    pub at: Point,
}

/// The extent of a zone in one shape.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Extent {
    Topology(Vec<Member>),
    /// `centre` and the unit quaternion `rotation` (x, y, z, w) are in the part space of `frame`, or else of the world.
    Solid {
        solid: Solid,
        frame: Option<String>,
        centre: Point,
        rotation: [f64; 4],
    },
    /// Everything within `margin_mm` of the members.
    Margin {
        around: Vec<Member>,
        margin_mm: f64,
    },
    /// The space that the members pass through.
    Envelope {
        moving: Vec<Member>,
        motion: Motion,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Solid {
    Box {
        size_mm: Point,
    },
    /// About the z axis.
    Cylinder {
        radius_mm: f64,
        height_mm: f64,
    },
    Sphere {
        radius_mm: f64,
    },
}

/// Counted from where the parts stand in the model.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Motion {
    Turn { axis: Axis, from_deg: f64, to_deg: f64 },
    Slide { axis: Axis, from_mm: f64, to_mm: f64 },
}

/// The line of a picked edge or face, in the part space of that member.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Axis {
    pub of: Member,
    pub origin: Point,
    pub direction: Point,
}

/// A sign stuck on a face at true size.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sticking {
    pub anchor: Anchor,
    /// Out of the face, in part space.
    pub normal: Point,
    /// Towards the top of the sign, in part space.
    pub up: Point,
    /// A round sign's diameter, a square's side or a triangle's base.
    pub width_mm: f64,
}

/// The direction of the model that points to the sky.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Up {
    X,
    Y,
    #[default]
    Z,
    MinusX,
    MinusY,
    MinusZ,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Camera {
    pub eye: Point,
    pub target: Point,
    pub up: Point,
    /// What is seen at the target, from the bottom to the top of a picture whose width over height is `aspect`.
    pub height_mm: f64,
    /// A picture of other proportions shows more than this, never less.
    pub aspect: f64,
    pub perspective: bool,
}

/// Removes what lies on the side that `normal` points to, and caps the cut.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Section {
    pub point: Point,
    pub normal: Point,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Visibility {
    Shown,
    Ghosted,
    Hidden,
}

/// How the model is shown, apart from the camera.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Staging {
    /// For parts and bodies. A later entry overrules an earlier one, and any entry overrules the file's own setting.
    pub visibility: Vec<(Member, Visibility)>,
    /// At most three.
    pub sections: Vec<Section>,
    /// 0 is assembled; 1 is well apart.
    pub explosion: f64,
    /// Shows the floor and a 1.75 m figure.
    pub scale_figure: bool,
}
