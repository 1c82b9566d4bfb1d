//! Writes large models, to measure how loading scales.
//!
//! `generate megabytes 300 OUT.step` writes distinct plates, each placed once, until the file has that size.
//! `generate occurrences 20000 OUT.step` places 200 distinct plates that many times in all.

use std::error::Error;
use std::fmt::Arguments;

use glam::{DVec3, dvec3};

const REPEATED_PARTS: usize = 200;
const PARTS_IN_A_MODULE: usize = 100;
const PITCH_MM: DVec3 = dvec3(320.0, 240.0, 150.0);

/// An entity's `#id`.
#[derive(Clone, Copy, Default)]
struct Ref(usize);

impl std::fmt::Display for Ref {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{}", self.0)
    }
}

#[derive(Clone, Copy)]
struct Product {
    definition: Ref,
    shape: Ref,
}

#[derive(Default)]
struct Writer {
    text: Vec<u8>,
    entities: usize,
    random: u64,
    origin: Ref,
    units: Ref,
    product_context: Ref,
    definition_context: Ref,
}

macro_rules! add {
    ($writer:expr, $($text:tt)*) => { $writer.add(format_args!($($text)*)) };
}

fn list(items: &[Ref]) -> String {
    format!("({})", items.iter().map(Ref::to_string).collect::<Vec<_>>().join(","))
}

fn flag(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

impl Writer {
    fn new() -> Self {
        let text = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('Generated plates'),'2;1');\n\
                    FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n";
        let mut w = Self { text: text.into(), ..Self::default() };
        let mm = add!(w, "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))");
        let rad = add!(w, "(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))");
        let units = format!("GLOBAL_UNIT_ASSIGNED_CONTEXT(({mm},{rad}))");
        w.units = add!(w, "(GEOMETRIC_REPRESENTATION_CONTEXT(3) {units} REPRESENTATION_CONTEXT('','3D'))");
        let application = add!(w, "APPLICATION_CONTEXT('automotive design')");
        w.product_context = add!(w, "PRODUCT_CONTEXT('',{application},'mechanical')");
        w.definition_context = add!(w, "PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')");
        w.origin = w.frame(DVec3::ZERO, DVec3::Z);
        w
    }

    fn add(&mut self, entity: Arguments) -> Ref {
        self.entities += 1;
        self.text.extend(format!("#{}={entity};\n", self.entities).bytes());
        Ref(self.entities)
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.random = self.random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        low + (high - low) * (self.random >> 11) as f64 / (1u64 << 53) as f64
    }

    fn triple(&mut self, keyword: &str, DVec3 { x, y, z }: DVec3) -> Ref {
        add!(self, "{keyword}('',({x:.12},{y:.12},{z:.12}))")
    }

    fn points(&mut self, points: &[DVec3]) -> String {
        list(&points.iter().map(|&point| self.triple("CARTESIAN_POINT", point)).collect::<Vec<_>>())
    }

    fn frame(&mut self, origin: DVec3, z: DVec3) -> Ref {
        let x = if z.z == 0.0 { DVec3::Z } else { DVec3::X };
        let [origin, z, x] =
            [("CARTESIAN_POINT", origin), ("DIRECTION", z), ("DIRECTION", x)].map(|(k, v)| self.triple(k, v));
        add!(self, "AXIS2_PLACEMENT_3D('',{origin},{z},{x})")
    }

    /// A circle or a surface, given by its frame and its numbers.
    fn framed(&mut self, keyword: &str, origin: DVec3, z: DVec3, numbers: &[f64]) -> Ref {
        let (frame, numbers) = (self.frame(origin, z), numbers.iter().map(|n| format!(",{n:.12}")).collect::<String>());
        add!(self, "{keyword}('',{frame}{numbers})")
    }

    fn line(&mut self, from: DVec3, to: DVec3) -> Ref {
        let (origin, way) = (self.triple("CARTESIAN_POINT", from), self.triple("DIRECTION", (to - from).normalize()));
        let vector = add!(self, "VECTOR('',{way},1.)");
        add!(self, "LINE('',{origin},{vector})")
    }

    fn vertex(&mut self, at: DVec3) -> Ref {
        let point = self.triple("CARTESIAN_POINT", at);
        add!(self, "VERTEX_POINT('',{point})")
    }

    fn edge(&mut self, from: Ref, to: Ref, curve: Ref) -> Ref {
        add!(self, "EDGE_CURVE('',{from},{to},{curve},.T.)")
    }

    fn rim(&mut self, centre: DVec3, radius: f64) -> Ref {
        let (vertex, circle) =
            (self.vertex(centre + DVec3::X * radius), self.framed("CIRCLE", centre, DVec3::Z, &[radius]));
        self.edge(vertex, vertex, circle)
    }

    fn bound(&mut self, edges: &[(Ref, bool)], forward: bool) -> Ref {
        let uses: Vec<_> =
            edges.iter().map(|&(edge, way)| add!(self, "ORIENTED_EDGE('',*,*,{edge},{})", flag(way))).collect();
        let edge_loop = add!(self, "EDGE_LOOP('',{})", list(&uses));
        add!(self, "FACE_BOUND('',{edge_loop},{})", flag(forward))
    }

    fn face(&mut self, bounds: &[Ref], surface: Ref, same_sense: bool) -> Ref {
        add!(self, "ADVANCED_FACE('',{},{surface},{})", list(bounds), flag(same_sense))
    }

    fn product(&mut self, name: &str, keyword: &str, items: &[Ref]) -> Product {
        let Self { origin, units, product_context, definition_context, .. } = *self;
        let shape = add!(self, "{keyword}('',{},{units})", list(&[&[origin], items].concat()));
        let product = add!(self, "PRODUCT('{name}','{name}','',({product_context}))");
        let formation = add!(self, "PRODUCT_DEFINITION_FORMATION('','',{product})");
        let definition = add!(self, "PRODUCT_DEFINITION('design','',{formation},{definition_context})");
        let property = add!(self, "PRODUCT_DEFINITION_SHAPE('','',{definition})");
        add!(self, "SHAPE_DEFINITION_REPRESENTATION({property},{shape})");
        Product { definition, shape }
    }

    fn assembly(&mut self, name: &str, children: &[Product], place: impl Fn(usize) -> DVec3) -> Product {
        let frames: Vec<Ref> = (0..children.len()).map(|index| self.frame(place(index), DVec3::Z)).collect();
        let (parent, origin) = (self.product(name, "SHAPE_REPRESENTATION", &frames), self.origin);
        for (child, frame) in children.iter().zip(frames) {
            let moved = add!(self, "ITEM_DEFINED_TRANSFORMATION('','',{origin},{frame})");
            let tie = format!("REPRESENTATION_RELATIONSHIP('','',{},{})", child.shape, parent.shape);
            let tie = add!(
                self,
                "({tie} REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({moved}) SHAPE_REPRESENTATION_RELATIONSHIP())"
            );
            let usage = add!(
                self,
                "NEXT_ASSEMBLY_USAGE_OCCURRENCE('{}','','',{},{},$)",
                frame.0,
                parent.definition,
                child.definition
            );
            let property = add!(self, "PRODUCT_DEFINITION_SHAPE('','',{usage})");
            add!(self, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({tie},{property})");
        }
        parent
    }

    /// The walls of a plate with rounded corners and one wavy side, then its outline below and above.
    fn walls(&mut self, size: DVec3, radius: f64) -> (Vec<Ref>, [Vec<(Ref, bool)>; 2]) {
        const KNOTS: [&str; 2] = ["(4,1,1,4)", "(0.,1.,2.,3.)"];
        let outwards = [DVec3::NEG_Y, DVec3::X, DVec3::Y, DVec3::NEG_X];
        let centre = |corner: usize| (outwards[corner % 4] + outwards[(corner + 1) % 4]) * (size / 2.0 - radius);
        let starts: [DVec3; 8] = std::array::from_fn(|i| centre(i / 2) + outwards[i.div_ceil(2) % 4] * radius);
        let lifts = [DVec3::ZERO, DVec3::Z * size.z];
        let vertices = lifts.map(|lift| starts.map(|start| self.vertex(start + lift)));
        let uprights: [Ref; 8] = std::array::from_fn(|i| {
            let line = self.line(starts[i], starts[i] + lifts[1]);
            self.edge(vertices[0][i], vertices[1][i], line)
        });
        let (mut faces, mut outlines) = (Vec::new(), [Vec::new(), Vec::new()]);
        for (i, next) in (0..8).map(|i| (i, (i + 1) % 8)) {
            let (from, to, out) = (starts[i], starts[next], outwards[i.div_ceil(2) % 4]);
            let (surface, curves) = if i % 2 == 0 {
                let arcs = lifts.map(|lift| self.framed("CIRCLE", centre(i / 2) + lift, DVec3::Z, &[radius]));
                (self.framed("CYLINDRICAL_SURFACE", centre(i / 2), DVec3::Z, &[radius]), arcs)
            } else if i == 3 {
                let wave = [0.0, 0.2, 0.4, 0.6, 0.8, 1.0].map(|t| {
                    from.lerp(to, t) + out * if (0.3..0.7).contains(&t) { self.between(0.0, 25.0) } else { 0.0 }
                });
                let rows = wave.map(|point| self.points(&lifts.map(|lift| point + lift))).join(",");
                let [times, knots] = KNOTS;
                let form = format!(".UNSPECIFIED.,.F.,.F.,.F.,{times},(2,2),{knots},(0.,1.),.UNSPECIFIED.");
                let surface = add!(self, "B_SPLINE_SURFACE_WITH_KNOTS('',3,1,({rows}),{form})");
                let curves = lifts.map(|lift| {
                    let points = self.points(&wave.map(|point| point + lift));
                    add!(
                        self,
                        "B_SPLINE_CURVE_WITH_KNOTS('',3,{points},.UNSPECIFIED.,.F.,.F.,{times},{knots},.UNSPECIFIED.)"
                    )
                });
                (surface, curves)
            } else {
                (self.framed("PLANE", from, out, &[]), lifts.map(|lift| self.line(from + lift, to + lift)))
            };
            let [below, above] =
                [0, 1].map(|level| self.edge(vertices[level][i], vertices[level][next], curves[level]));
            let bound =
                self.bound(&[(below, true), (uprights[next], true), (above, false), (uprights[i], false)], true);
            faces.push(self.face(&[bound], surface, true));
            outlines[0].push((below, true));
            outlines[1].push((above, true));
        }
        (faces, outlines)
    }

    /// A plate with one to six holes, each countersunk or with a filleted mouth.
    fn plate(&mut self, number: usize) -> Product {
        let size = dvec3(self.between(160.0, 300.0), self.between(60.0, 180.0), self.between(6.0, 30.0));
        let radius = self.between(3.0, 15.0);
        let (mut faces, outlines) = self.walls(size, radius);
        let (mut below, mut above) = (vec![self.bound(&outlines[0], false)], vec![self.bound(&outlines[1], true)]);
        let holes = 1 + number % 6;
        for hole in 0..holes {
            let foot =
                dvec3((size.x - 20.0) * ((hole as f64 + 0.5) / holes as f64 - 0.5), self.between(-15.0, 15.0), 0.0);
            let (radius, blend) = (self.between(2.0, 8.0), self.between(0.5, 2.5));
            let neck = foot + DVec3::Z * (size.z - blend);
            let rims =
                [self.rim(foot, radius), self.rim(neck, radius), self.rim(foot + DVec3::Z * size.z, radius + blend)];
            let bore = self.framed("CYLINDRICAL_SURFACE", foot, DVec3::Z, &[radius]);
            let filleted = hole % 3 == 2;
            let mouth = if filleted {
                self.framed("TOROIDAL_SURFACE", neck, DVec3::Z, &[radius + blend, blend])
            } else {
                self.framed("CONICAL_SURFACE", neck, DVec3::Z, &[radius, std::f64::consts::FRAC_PI_4])
            };
            for (pair, (surface, same_sense)) in rims.windows(2).zip([(bore, false), (mouth, filleted)]) {
                let bounds = [self.bound(&[(pair[0], false)], true), self.bound(&[(pair[1], true)], true)];
                faces.push(self.face(&bounds, surface, same_sense));
            }
            below.push(self.bound(&[(rims[0], true)], true));
            above.push(self.bound(&[(rims[2], false)], true));
        }
        for (bounds, height, upwards) in [(below, 0.0, false), (above, size.z, true)] {
            let plane = self.framed("PLANE", DVec3::Z * height, DVec3::Z, &[]);
            faces.push(self.face(&bounds, plane, upwards));
        }
        let shell = add!(self, "CLOSED_SHELL('',{})", list(&faces));
        let solid = add!(self, "MANIFOLD_SOLID_BREP('',{shell})");
        self.product(&format!("Plate {number}"), "ADVANCED_BREP_SHAPE_REPRESENTATION", &[solid])
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let usage = "usage: generate megabytes|occurrences NUMBER OUT.step";
    let [kind, number, path] = &arguments[..] else { return Err(usage.into()) };
    let (mut writer, number, mut parts) = (Writer::new(), number.parse::<usize>()?, Vec::new());
    match kind.as_str() {
        "megabytes" => {
            while writer.text.len() / 1_000_000 < number {
                parts.push(writer.plate(parts.len()));
            }
        }
        "occurrences" => {
            let distinct: Vec<_> = (0..REPEATED_PARTS.min(number)).map(|index| writer.plate(index)).collect();
            parts.extend(distinct.into_iter().cycle().take(number));
        }
        _ => return Err(usage.into()),
    }
    let cell = |index: usize, side: usize| {
        dvec3((index % side) as f64, (index / side % side) as f64, (index / side / side) as f64)
    };
    let modules: Vec<_> = (parts.chunks(PARTS_IN_A_MODULE).enumerate())
        .map(|(index, parts)| writer.assembly(&format!("Module {index}"), parts, |part| cell(part, 5) * PITCH_MM))
        .collect();
    writer.assembly("Plant", &modules, |module| cell(module, 8) * PITCH_MM * 6.0);
    writer.text.extend(b"ENDSEC;\nEND-ISO-10303-21;\n");
    Ok(std::fs::write(path, writer.text)?)
}
