use glam::{DVec2, DVec3};

use super::curves::Trimmed;
use super::{Reader, Units, deeper};
use crate::Id;
use crate::error::{Fault, Read};
use crate::geometry::{Curve, Frame, Surface};
use crate::part21::Kind;

impl Reader<'_> {
    /// What one of the file's units of u and of v is in ours.
    pub(super) fn parameter_units(&self, surface: &Surface, basis: Id) -> DVec2 {
        let Units { mm, rad } = self.units;
        let of_curve = |curve: &Curve| if curve.is_periodic() { rad } else { 1.0 };
        match surface {
            Surface::Plane { .. } => DVec2::splat(mm),
            Surface::Cylinder { .. } | Surface::Cone { .. } => DVec2::new(rad, mm),
            Surface::Sphere { .. } | Surface::Torus { .. } => DVec2::splat(rad),
            Surface::Spline(_) => DVec2::ONE,
            Surface::Revolution { profile, .. } => DVec2::new(rad, of_curve(profile)),
            Surface::Extrusion { profile, .. } => DVec2::new(of_curve(profile), self.extrusion_length(basis)),
            Surface::Offset { base, .. } => self.parameter_units(base, basis),
        }
    }

    fn extrusion_length(&self, id: Id) -> f64 {
        let vector =
            self.store.expect(id, Kind::SurfaceOfLinearExtrusion).and_then(|mut a| self.vector(a.skip(2)?.id()?));
        vector.map_or(self.units.mm, |(_, length)| length)
    }

    /// The surface, and whether its normal points the way that the file's does.
    pub(super) fn surface(&self, id: Id, depth: usize) -> Read<(Surface, bool)> {
        let entity = self.store.get(id)?;
        let mut a = entity.attributes()?;
        let surface = match entity.kind {
            Kind::Plane => Surface::Plane { frame: self.frame(a.skip(1)?.id()?)? },
            Kind::CylindricalSurface => {
                Surface::Cylinder { frame: self.frame(a.skip(1)?.id()?)?, radius: self.size(id, a.real()?)? }
            }
            Kind::ConicalSurface => {
                let (frame, radius) = (self.frame(a.skip(1)?.id()?)?, a.real()? * self.units.mm);
                Surface::Cone { frame, radius, slope: (a.real()? * self.units.rad).tan() }
            }
            Kind::SphericalSurface => {
                Surface::Sphere { frame: self.frame(a.skip(1)?.id()?)?, radius: self.size(id, a.real()?)? }
            }
            Kind::ToroidalSurface | Kind::DegenerateToroidalSurface => {
                let (frame, major, minor) = (self.frame(a.skip(1)?.id()?)?, a.real()?, self.size(id, a.real()?)?);
                let outer = entity.kind == Kind::ToroidalSurface || a.flag()?;
                Surface::Torus { frame, major: major * self.units.mm * if outer { 1.0 } else { -1.0 }, minor }
            }
            Kind::SurfaceOfLinearExtrusion => {
                let (profile, (direction, _)) = (self.curve(a.skip(1)?.id()?)?, self.vector(a.id()?)?);
                if direction == DVec3::ZERO {
                    return Err(Fault::new(id, "is an extrusion without a direction"));
                }
                return Ok((Surface::Extrusion { profile: profile.curve.into(), direction }, profile.forward));
            }
            Kind::SurfaceOfRevolution => return revolution(id, self.curve(a.skip(1)?.id()?)?, self.frame(a.id()?)?),
            Kind::OffsetSurface => {
                let (base, along) = self.surface(a.skip(1)?.id()?, deeper(id, depth)?)?;
                let distance = a.real()? * self.units.mm * if along { 1.0 } else { -1.0 };
                return Ok((offset(base, distance), along));
            }
            // A face's own loops bound it, so the trims only matter for the side that they turn outwards.
            Kind::RectangularTrimmedSurface => {
                let (base, along) = self.surface(a.skip(1)?.id()?, deeper(id, depth)?)?;
                return Ok((base, along == (a.skip(4)?.flag()? == a.flag()?)));
            }
            Kind::CurveBoundedSurface => return self.surface(a.skip(1)?.id()?, deeper(id, depth)?),
            _ => Surface::Spline(self.spline_surface(entity)?.into()),
        };
        Ok((surface, true))
    }
}

fn offset(base: Surface, distance: f64) -> Surface {
    match base {
        Surface::Offset { base, distance: first } => Surface::Offset { base, distance: first + distance },
        base => Surface::Offset { base: base.into(), distance },
    }
}

fn revolution(id: Id, profile: Trimmed, frame: Frame) -> Read<(Surface, bool)> {
    // A whole conic that crosses the axis would cover the surface twice, so its trims count.
    if profile.curve.is_periodic() && profile.range.is_some() {
        let profile = Curve::Composite(vec![profile.into_segment(id)?]).into();
        return Ok((Surface::Revolution { frame, profile }, true));
    }
    if let Curve::Circle { frame: circle, radius } = profile.curve
        && circle.z.dot(frame.z).abs() < 1e-9
        && circle.z.dot(circle.origin - frame.origin).abs() < 1e-6
    {
        let centre = frame.origin + frame.z * frame.local(circle.origin).z;
        let (major, outwards) = (centre.distance(circle.origin), circle.origin - centre);
        let frame = Frame::new(centre, frame.z, if major > 1e-6 { outwards } else { frame.z.cross(circle.z) });
        if major > 1e-6 {
            let torus = Surface::Torus { frame, major, minor: radius };
            let rising = profile.curve.at(profile.curve.invert(torus.at(DVec2::ZERO).point)).1.dot(frame.z) > 0.0;
            return Ok((torus, rising == profile.forward));
        }
    }
    Ok((Surface::Revolution { frame, profile: profile.curve.into() }, profile.forward))
}
