//! Writes assemblies of drilled plates as STEP, and remembers which face is which.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DAffine3, DVec3, dvec3};
use hazmark_record::Verdict;
use hazmark_record::spatial::{Member, Target};
use hazmark_revise::Matching;
use hazmark_step::{Model, NoFolder, Progress, Tolerance};

/// From the origin to `size`. Its faces are `x0`, `x1` and so on to `z1`, then `hole0` and up; its rims `rim0` and up.
#[derive(Clone)]
pub struct Plate {
    pub name: &'static str,
    pub size: DVec3,
    /// x, y and radius.
    pub holes: Vec<[f64; 3]>,
    /// Where the plate lies in its part.
    pub in_part: DAffine3,
    /// Where the plate itself lies in the world, for each occurrence.
    pub places: Vec<DAffine3>,
}

pub fn at(x: f64, y: f64, z: f64) -> DAffine3 {
    DAffine3::from_translation(dvec3(x, y, z))
}

pub fn askew() -> DAffine3 {
    at(310.0, -45.0, 72.0) * DAffine3::from_axis_angle(dvec3(1.0, 2.0, 3.0).normalize(), 1.1)
}

pub fn plate(name: &'static str, size: [f64; 3], holes: &[[f64; 3]], places: &[DAffine3]) -> Plate {
    Plate { name, size: size.into(), holes: holes.into(), in_part: DAffine3::IDENTITY, places: places.into() }
}

#[derive(Default)]
struct Writer {
    entities: Vec<String>,
    unit_mm: f64,
    pose: DAffine3,
    ids: BTreeMap<String, u32>,
}

impl Writer {
    fn add(&mut self, entity: String) -> String {
        self.entities.push(entity);
        format!("#{}", self.entities.len())
    }

    fn named(&mut self, name: String, entity: String) -> String {
        self.ids.insert(name, self.entities.len() as u32 + 1);
        self.add(entity)
    }

    fn triple(&mut self, kind: &str, DVec3 { x, y, z }: DVec3) -> String {
        self.add(format!("{kind}('',({x:.12},{y:.12},{z:.12}))"))
    }

    fn point(&mut self, point: DVec3) -> String {
        self.triple("CARTESIAN_POINT", self.pose.transform_point3(point) / self.unit_mm)
    }

    fn direction(&mut self, direction: DVec3) -> String {
        self.triple("DIRECTION", self.pose.transform_vector3(direction).normalize())
    }

    fn frame(&mut self, origin: DVec3, z: DVec3, x: DVec3) -> String {
        let (origin, z, x) = (self.point(origin), self.direction(z), self.direction(x));
        self.add(format!("AXIS2_PLACEMENT_3D('',{origin},{z},{x})"))
    }

    fn vertex(&mut self, point: DVec3) -> String {
        let point = self.point(point);
        self.add(format!("VERTEX_POINT('',{point})"))
    }

    fn bound(&mut self, edges: &[(String, bool)]) -> String {
        let used = |(edge, forward): &(String, bool)| {
            self.add(format!("ORIENTED_EDGE('',*,*,{edge},.{}.)", if *forward { 'T' } else { 'F' }))
        };
        let uses = edges.iter().map(used).collect::<Vec<_>>().join(",");
        let ring = self.add(format!("EDGE_LOOP('',({uses}))"));
        self.add(format!("FACE_BOUND('',{ring},.T.)"))
    }

    fn solid(&mut self, Plate { name, size, holes, .. }: &Plate) -> String {
        let corner =
            |bits: usize| DVec3::select([bits & 1 != 0, bits & 2 != 0, bits & 4 != 0].into(), *size, DVec3::ZERO);
        let vertices: Vec<_> = (0..8).map(|bits| self.vertex(corner(bits))).collect();
        let (mut edges, mut faces, mut rims) = (BTreeMap::new(), Vec::new(), [Vec::new(), Vec::new()]);
        for (a, b) in (0..8).flat_map(|a| [1, 2, 4].map(|bit| (a, a | bit))).filter(|(a, b)| a != b) {
            let (start, along) = (self.point(corner(a)), self.direction(corner(b) - corner(a)));
            let vector = self.add(format!("VECTOR('',{along},1.)"));
            let line = self.add(format!("LINE('',{start},{vector})"));
            edges.insert((a, b), self.add(format!("EDGE_CURVE('',{},{},{line},.T.)", vertices[a], vertices[b])));
        }
        for (index, &[x, y, radius]) in holes.iter().enumerate() {
            let (mut bounds, written) = (Vec::new(), format!("{:.12}", radius / self.unit_mm));
            for (side, z) in [0.0, size.z].into_iter().enumerate() {
                let (frame, start) =
                    (self.frame(dvec3(x, y, z), DVec3::Z, DVec3::X), self.vertex(dvec3(x + radius, y, z)));
                let circle = self.add(format!("CIRCLE('',{frame},{written})"));
                let rim =
                    self.named(format!("{name} rim{index}"), format!("EDGE_CURVE('',{start},{start},{circle},.T.)"));
                rims[side].push(self.bound(&[(rim.clone(), side == 0)]));
                bounds.push(self.bound(&[(rim, side == 1)]));
            }
            let frame = self.frame(dvec3(x, y, 0.0), DVec3::Z, DVec3::X);
            let wall = self.add(format!("CYLINDRICAL_SURFACE('',{frame},{written})"));
            faces.push(
                self.named(
                    format!("{name} hole{index}"),
                    format!("ADVANCED_FACE('',({}),{wall},.F.)", bounds.join(",")),
                ),
            );
        }
        for (axis, side) in (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let (u, v) = (1 << ((axis + 2 - side) % 3), 1 << ((axis + 1 + side) % 3));
            let ring: [usize; 5] = [0, u, u | v, v, 0].map(|bits| bits | (side << axis));
            let used =
                |pair: &[usize]| (edges[&(pair[0].min(pair[1]), pair[0].max(pair[1]))].clone(), pair[0] < pair[1]);
            let mut bounds = vec![self.bound(&ring.windows(2).map(used).collect::<Vec<_>>())];
            bounds.extend(rims[side].iter().filter(|_| axis == 2).cloned());
            let frame = self.frame(corner(ring[0]), DVec3::AXES[axis] * (2.0 * side as f64 - 1.0), corner(u));
            let plane = self.add(format!("PLANE('',{frame})"));
            let label = format!("{name} {}{side}", ["x", "y", "z"][axis]);
            faces.push(self.named(label, format!("ADVANCED_FACE('',({}),{plane},.T.)", bounds.join(","))));
        }
        let shell = self.add(format!("CLOSED_SHELL('',({}))", faces.join(",")));
        self.add(format!("MANIFOLD_SOLID_BREP('',{shell})"))
    }

    /// Its definition and its shape.
    fn product(&mut self, name: &str, item: &str, context: &str) -> (String, String) {
        let product = self.add(format!("PRODUCT('{name}','{name}','',())"));
        let formation = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let definition = self.add(format!("PRODUCT_DEFINITION('','',{formation},$)"));
        let property = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        let shape = self.add(format!("SHAPE_REPRESENTATION('',({item}),{context})"));
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION({property},{shape})"));
        (definition, shape)
    }
}

pub struct Built {
    pub model: Arc<Model>,
    ids: BTreeMap<String, u32>,
}

pub fn build(plates: &[Plate]) -> Built {
    build_in(plates, ".MILLI.", 1.0)
}

pub fn build_in(plates: &[Plate], prefix: &str, unit_mm: f64) -> Built {
    let mut out = Writer { unit_mm, ..Writer::default() };
    let unit = out.add(format!("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({prefix},.METRE.))"));
    let context = out.add(format!(
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({unit}))REPRESENTATION_CONTEXT('',''))"
    ));
    let origin = out.frame(DVec3::ZERO, DVec3::Z, DVec3::X);
    let (machine, whole) = out.product("Machine", &origin, &context);
    for plate in plates {
        out.pose = plate.in_part;
        let solid = out.solid(plate);
        let (part, shape) = out.product(plate.name, &format!("{origin},{solid}"), &context);
        for place in &plate.places {
            out.pose = *place * plate.in_part.inverse();
            let frame = out.frame(DVec3::ZERO, DVec3::Z, DVec3::X);
            let usage = out.add(format!("NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{machine},{part},$)"));
            let property = out.add(format!("PRODUCT_DEFINITION_SHAPE('','',{usage})"));
            let moved = out.add(format!("ITEM_DEFINED_TRANSFORMATION('','',{origin},{frame})"));
            let relation = out.add(format!("(REPRESENTATION_RELATIONSHIP('','',{shape},{whole})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({moved})SHAPE_REPRESENTATION_RELATIONSHIP())"));
            out.add(format!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{property})"));
        }
    }
    let data: String = out.entities.iter().zip(1..).map(|(entity, id)| format!("#{id}={entity};\n")).collect();
    let text = format!(
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
    );
    let model =
        hazmark_step::load("plates.step", text.as_bytes(), &NoFolder, Tolerance::default(), &Progress::default())
            .unwrap();
    assert_eq!(model.problems, []);
    Built { model: Arc::new(model), ids: out.ids }
}

impl Built {
    /// Such as `member("Cover:2", "z1")`; with no name, the whole part.
    pub fn member(&self, path: &str, name: &str) -> Member {
        let id = || self.ids[&format!("{} {name}", path.split(':').next().unwrap())];
        let target = match name {
            "" => Target::Part,
            _ if name.starts_with("rim") => Target::Edge(id()),
            _ => Target::Face(id()),
        };
        Member { path: path.into(), target }
    }

    pub fn name(&self, id: u32) -> &str {
        self.ids.iter().find(|entry| *entry.1 == id).unwrap().0.rsplit(' ').next().unwrap()
    }

    /// Gives the named faces these lasting ids.
    pub fn with_ids(mut self, ids: &[(&str, &str)]) -> Self {
        let mut model = (*self.model).clone();
        for face in model.bodies.iter_mut().flat_map(|body| &mut body.faces) {
            let name = self.name(face.id);
            face.lasting_id = Some(ids.iter().find(|pair| pair.0 == name).map_or(name, |pair| pair.1).into());
        }
        self.model = Arc::new(model);
        self
    }

    pub fn matched(&self, new: &Self) -> Matching {
        Matching::new(&self.model, &new.model, &Progress::default()).unwrap()
    }

    /// For a model of one plate: each face's verdict and the names of its partners.
    pub fn fates<'a>(&'a self, new: &'a Self) -> BTreeMap<&'a str, (Verdict, Vec<&'a str>)> {
        let faces = self.matched(new).diff(&self.model, &new.model).faces.into_iter();
        faces
            .map(|face| (self.name(face.old), (face.verdict, face.new.iter().map(|&id| new.name(id)).collect())))
            .collect()
    }
}
