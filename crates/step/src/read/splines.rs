//! B-splines in all their spellings: simple or complex, with knots given or implied, rational or not.

use glam::DVec4;

use super::Reader;
use crate::error::{Fault, Read};
use crate::geometry::{Knots, SplineCurve, SplineSurface};
use crate::limits;
use crate::part21::{Cursor, Entity, Kind};

/// Where the knots come from, in the order of `CURVE_FORMS` and `SURFACE_FORMS`.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Given,
    Bezier,
    Uniform,
    QuasiUniform,
}

const FORMS: [Form; 4] = [Form::Given, Form::Bezier, Form::Uniform, Form::QuasiUniform];
const CURVE_FORMS: [Kind; 4] =
    [Kind::BSplineCurveWithKnots, Kind::BezierCurve, Kind::UniformCurve, Kind::QuasiUniformCurve];
const SURFACE_FORMS: [Kind; 4] =
    [Kind::BSplineSurfaceWithKnots, Kind::BezierSurface, Kind::UniformSurface, Kind::QuasiUniformSurface];

/// The form, the attributes from the degree on, and those of the form where they stand apart.
fn open<'a>(entity: Entity<'a>, base: Kind, kinds: [Kind; 4]) -> Read<(Form, Cursor<'a>, Option<Cursor<'a>>)> {
    for (form, kind) in FORMS.into_iter().zip(kinds) {
        if entity.kind == kind {
            let mut attributes = entity.attributes()?;
            attributes.skip(1)?;
            return Ok((form, attributes, None));
        }
        if let Some(own) = entity.part(kind) {
            return Ok((form, entity.attributes_as(base)?, Some(own)));
        }
    }
    Err(entity.unsupported())
}

fn knots(entity: Entity, form: Form, degree: usize, count: usize, given: (&[usize], &[f64])) -> Read<Knots> {
    let degree = degree.min(limits::SPLINE_DEGREE + 1);
    let (total, spans) = (count + degree + 1, count.saturating_sub(degree));
    let implied = |knot: &dyn Fn(usize) -> f64| (0..total).map(knot).collect();
    let values = match form {
        Form::Given => {
            let repeated = given.0.iter().zip(given.1).flat_map(|(&times, &knot)| std::iter::repeat_n(knot, times));
            repeated.take(total + 1).collect()
        }
        Form::Uniform => implied(&|i| i as f64 - degree as f64),
        Form::QuasiUniform => implied(&|i| i.saturating_sub(degree).min(spans) as f64),
        Form::Bezier => implied(&|i| (i.saturating_sub(1).min(count.saturating_sub(1)) / degree.max(1)) as f64),
    };
    Knots::new(degree, values, count).map_err(|what| Fault::new(entity.id, what))
}

fn weigh(entity: Entity, control: &mut [DVec4], weights: &[f64]) -> Read<()> {
    if weights.len() != control.len() || !weights.iter().all(|weight| (1e-12..1e12).contains(weight)) {
        return Err(Fault::new(entity.id, "is a spline whose weights do not fit its control points"));
    }
    control.iter_mut().zip(weights).for_each(|(point, weight)| *point *= *weight);
    Ok(())
}

impl Reader<'_> {
    fn control_row(&self, cursor: &mut Cursor, control: &mut Vec<DVec4>) -> Read<()> {
        cursor.each(|list| self.point(list.id()?).map(|point| control.push(point.extend(1.0))))
    }

    pub(super) fn polyline(&self, entity: Entity) -> Read<SplineCurve> {
        let mut control = Vec::new();
        self.control_row(entity.attributes()?.skip(1)?, &mut control)?;
        Ok(SplineCurve { knots: knots(entity, Form::QuasiUniform, 1, control.len(), (&[], &[]))?, control })
    }

    pub(super) fn spline_curve(&self, entity: Entity) -> Read<SplineCurve> {
        let (form, mut base, own) = open(entity, Kind::BSplineCurve, CURVE_FORMS)?;
        let (degree, mut control) = (base.count()?, Vec::with_capacity(16));
        self.control_row(&mut base, &mut control)?;
        base.skip(3)?;
        let mut own = own.unwrap_or(base);
        let (times, values) =
            if form == Form::Given { (own.list(Cursor::count)?, own.list(Cursor::real)?) } else { Default::default() };
        if let Some(mut rational) = entity.part(Kind::RationalBSplineCurve) {
            weigh(entity, &mut control, &rational.list(Cursor::real)?)?;
        }
        Ok(SplineCurve { knots: knots(entity, form, degree, control.len(), (&times, &values))?, control })
    }

    pub(super) fn spline_surface(&self, entity: Entity) -> Read<SplineSurface> {
        let (form, mut base, own) = open(entity, Kind::BSplineSurface, SURFACE_FORMS)?;
        let (degrees, mut control) = ([base.count()?, base.count()?], Vec::with_capacity(32));
        let row_ends = base.list(|row| self.control_row(row, &mut control).map(|()| control.len()))?;
        let counts = [row_ends.len(), row_ends.first().copied().unwrap_or(0)];
        if row_ends.iter().enumerate().any(|(row, &end)| end != (row + 1) * counts[1]) {
            return Err(Fault::new(entity.id, "is a spline whose rows of control points differ in length"));
        }
        base.skip(4)?;
        let mut own = own.unwrap_or(base);
        let (times, values) = if form == Form::Given {
            ([own.list(Cursor::count)?, own.list(Cursor::count)?], [own.list(Cursor::real)?, own.list(Cursor::real)?])
        } else {
            Default::default()
        };
        if let Some(mut rational) = entity.part(Kind::RationalBSplineSurface) {
            let mut weights = Vec::with_capacity(control.len());
            rational.each(|row| row.each(|list| list.real().map(|weight| weights.push(weight))))?;
            weigh(entity, &mut control, &weights)?;
        }
        let along = |axis: usize| knots(entity, form, degrees[axis], counts[axis], (&times[axis], &values[axis]));
        Ok(SplineSurface { knots: [along(0)?, along(1)?], control })
    }
}
