use glam::{DAffine3, DVec3, dvec3};
use hazmark_record::spatial::*;
use hazmark_record::*;
use hazmark_revise::{Comparison, Report};
use hazmark_spatial::{Index, measure, volume};
use hazmark_step::Progress;

use crate::plates::{Built, Plate, askew, at, build, plate};

struct Job {
    editor: Editor,
    built: Built,
}

impl Job {
    fn new(plates: &[Plate]) -> Self {
        let mut job =
            Self { editor: Editor::new(Project::new(Product::new("Press")), Files::default()), built: build(plates) };
        let first = job.product_revision();
        job.apply(vec![Edit::SetProductRevision(first)]);
        job
    }

    fn product_revision(&mut self) -> ProductRevision {
        let label = self.editor.version().to_string();
        let file = self.editor.add_file(label.clone().into_bytes(), "model.step");
        let shape =
            Shape { file, name: "model.step".into(), source: String::new(), linked: Default::default(), up: Up::Z };
        ProductRevision { shape: Some(shape), ..ProductRevision::new(label) }
    }

    fn apply(&mut self, edits: Vec<Edit>) {
        self.editor.apply(edits, &Author::engineer("Design office"), jiff::Timestamp::now()).unwrap();
    }

    fn put(&mut self, item: impl Into<Item>) -> Id {
        let item = item.into();
        self.apply(vec![Edit::Put(item.clone())]);
        item.head().id
    }

    fn zone(&mut self, extent: Extent) -> Id {
        self.put(Zone { mapping: Mapping { extent: Some(extent), review: None }, ..Zone::new("Zone") })
    }

    fn zone_on(&mut self, path: &str, name: &str) -> Id {
        self.zone(Extent::Topology(vec![self.built.member(path, name)]))
    }

    fn sticker(&mut self, path: &str, at: Point) -> Id {
        let anchor = Anchor { on: self.built.member(path, "z1"), at };
        let sticking = Sticking { anchor, normal: [0.0, 0.0, 1.0], up: [0.0, 1.0, 0.0], width_mm: 30.0 };
        self.put(Sticker { sign: "W001".into(), sticking: Some(sticking), ..Sticker::new("Sign") })
    }

    fn index(&self) -> std::sync::Arc<Index> {
        Index::new(self.built.model.clone())
    }

    fn revise(&mut self, plates: &[Plate]) -> Report {
        let (old, next) = (self.index(), self.product_revision());
        self.built = build(plates);
        let carry =
            Comparison::new(old, self.index(), &Progress::default()).unwrap().carry(self.editor.current(), next);
        self.apply(carry.edits);
        carry.report
    }

    fn mapping(&self, zone: Id) -> &Mapping {
        &self.editor.current().zones.get(zone).unwrap().mapping
    }

    fn review(&self, zone: Id, language: &str) -> (Verdict, Vec<&str>) {
        let review = self.mapping(zone).review.as_ref().unwrap();
        (review.verdict, review.reasons.iter().map(|reason| reason.show(language)).collect())
    }

    fn rechecks(&self) -> Vec<Id> {
        self.editor.current().rechecks().map(|(item, _)| item.head().id).collect()
    }
}

fn table(length: f64, holes: &[[f64; 3]]) -> Plate {
    plate("Table", [length, 200.0, 20.0], &[&[[30.0, 40.0, 5.0]], holes].concat(), &[at(0.0, 0.0, 0.0)])
}

fn guard(x: f64) -> Plate {
    plate("Guard", [90.0, 70.0, 3.0], &[[10.0, 12.0, 2.0]], &[at(x, 50.0, 60.0)])
}

#[track_caller]
fn close(found: impl Into<DVec3>, wanted: DVec3) {
    let found = found.into();
    assert!(found.distance(wanted) < 1e-3, "{found} is not {wanted}");
}

#[test]
fn everything_follows_a_model_with_new_origins_and_nothing_needs_review() {
    let mut job = Job::new(&[table(500.0, &[]), guard(100.0)]);
    let (face, edge) = (job.zone_on("Table", "z1"), job.zone_on("Table", "rim0"));
    let ball = |frame: Option<&str>| Extent::Solid {
        solid: Solid::Sphere { radius_mm: 10.0 },
        frame: frame.map(Into::into),
        centre: [1.0, 2.0, 3.0],
        rotation: [0.0, 0.0, 0.0, 1.0],
    };
    let (free, tied) = (job.zone(ball(None)), job.zone(ball(Some("Guard"))));
    let axis = Axis { of: job.built.member("Table", "hole0"), origin: [30.0, 40.0, 0.0], direction: [0.0, 0.0, 1.0] };
    let motion = Motion::Turn { axis, from_deg: 0.0, to_deg: 90.0 };
    let swing = job.zone(Extent::Envelope { moving: vec![job.built.member("Guard", "")], motion });
    let sticker = job.sticker("Guard", [45.0, 35.0, 3.0]);
    let pin = Anchor { on: job.built.member("Table", "x1"), at: [500.0, 20.0, 10.0] };
    let comment = job.put(Comment { anchor: Some(pin), ..Comment::new("Sharp?") });
    let camera = Camera {
        eye: [0.0, -900.0, 0.0],
        target: [0.0; 3],
        up: [0.0, 0.0, 1.0],
        height_mm: 900.0,
        aspect: 1.5,
        perspective: true,
    };
    let sections = vec![Section { point: [0.0, 80.0, 0.0], normal: [0.0, 1.0, 0.0] }];
    let staging = Staging {
        visibility: vec![(job.built.member("Guard", ""), Visibility::Hidden)],
        sections,
        ..Staging::default()
    };
    let view = job.put(View { camera: Some(camera), staging, ..View::new("Front") });

    let shifted = |one: Plate| Plate {
        in_part: askew().inverse() * at(7.0, 0.0, 0.0),
        places: vec![askew() * one.places[0]],
        ..one
    };
    let report = job.revise(&[Plate { name: "Cover", ..shifted(guard(100.0)) }, shifted(table(500.0, &[]))]);
    assert_eq!((report.open_points(), report.origin_changed), (0, true), "{report:?}");

    let (index, now, moved) = (job.index(), job.editor.current(), |x, y, z| askew().transform_point3(dvec3(x, y, z)));
    let in_world = |anchor: &Anchor| index.world_from_part(&anchor.on.path).unwrap().transform_point3(anchor.at.into());
    let extent = |zone| job.mapping(zone).extent.as_ref().unwrap();
    assert_eq!(volume::members(extent(face)), [job.built.member("Table", "z1")]);
    assert_eq!(volume::members(extent(edge)), [job.built.member("Table", "rim0")]);
    for (zone, wanted) in [(free, moved(1.0, 2.0, 3.0)), (tied, moved(101.0, 52.0, 63.0))] {
        let Extent::Solid { frame, centre, rotation, .. } = extent(zone) else { panic!() };
        close(volume::world_from_solid(&index, frame.as_deref(), *centre, *rotation).unwrap().translation, wanted);
    }
    let Extent::Envelope { motion, .. } = extent(swing) else { panic!() };
    close(
        volume::pose(&index, motion, 1.0).unwrap().transform_point3(moved(130.0, 40.0, 0.0)),
        moved(30.0, 140.0, 0.0),
    );
    let sticking = now.stickers.get(sticker).unwrap().sticking.as_ref().unwrap();
    close(in_world(&sticking.anchor), moved(145.0, 85.0, 63.0));
    close(
        index.world_from_part("Cover").unwrap().transform_vector3(sticking.up.into()),
        askew().transform_vector3(DVec3::Y),
    );
    close(in_world(now.comments.get(comment).unwrap().anchor.as_ref().unwrap()), moved(500.0, 20.0, 10.0));
    let view = now.views.get(view).unwrap();
    close(view.camera.unwrap().eye, moved(0.0, -900.0, 0.0));
    close(view.staging.sections[0].point, moved(0.0, 80.0, 0.0));
    assert_eq!(view.staging.visibility, [(job.built.member("Cover", ""), Visibility::Hidden)]);
}

#[test]
fn a_changed_face_is_described_in_both_languages() {
    let mut job = Job::new(&[table(500.0, &[])]);
    let (top, end, start) = (job.zone_on("Table", "z1"), job.zone_on("Table", "x1"), job.zone_on("Table", "x0"));
    let (holed, untouched) = (job.sticker("Table", [300.0, 100.0, 20.0]), job.sticker("Table", [200.0, 100.0, 20.0]));
    job.revise(&[table(560.0, &[[305.0, 100.0, 6.0]])]);
    assert_eq!(job.review(top, "en"), (Verdict::Changed, vec!["A face of “Table” grew 12 % and has a new hole."]));
    assert_eq!(job.review(top, "de").1, ["Eine Fläche von „Table“ ist um 12 % größer und hat ein neues Loch."]);
    assert_eq!(job.review(end, "en").1, ["A face of “Table” moved 60 mm within its part."]);
    assert_eq!(job.mapping(start).review, None);
    assert_eq!(job.rechecks(), [holed]);
    close(
        job.editor.current().stickers.get(untouched).unwrap().sticking.as_ref().unwrap().anchor.at,
        dvec3(200.0, 100.0, 20.0),
    );
}

#[test]
fn an_envelope_turns_about_the_hole_where_it_now_is() {
    let mut job = Job::new(&[table(500.0, &[[200.0, 100.0, 8.0]]), guard(100.0)]);
    let hole = job.index().resolve(&job.built.member("Table", "rim1")).unwrap()[0];
    let motion = Motion::Turn { axis: measure::axis(&job.index(), hole).unwrap(), from_deg: 0.0, to_deg: 180.0 };
    let swing = job.zone(Extent::Envelope { moving: vec![job.built.member("Guard", "")], motion });
    job.revise(&[table(500.0, &[[230.0, 100.0, 8.0]]), guard(100.0)]);
    let Some(Extent::Envelope { motion, .. }) = &job.mapping(swing).extent else { panic!() };
    close(volume::pose(&job.index(), motion, 1.0).unwrap().translation, dvec3(460.0, 200.0, 0.0));
    assert_eq!(job.review(swing, "en"), (Verdict::Changed, vec!["The axis of the motion has moved."]));
}

#[test]
fn an_unchanged_zone_needs_review_when_a_part_comes_or_moves_near_it() {
    let mut job = Job::new(&[table(2000.0, &[])]);
    let (near, far) = (job.zone_on("Table", "x0"), job.zone_on("Table", "x1"));
    assert_eq!(job.revise(&[table(2000.0, &[]), guard(30.0)]).new_parts, ["Guard"]);
    assert_eq!(job.review(near, "en"), (Verdict::Same, vec!["“Guard” is new near the zone."]));

    let on_guard = job.zone_on("Guard", "z1");
    job.revise(&[table(2000.0, &[]), Plate { name: "Lid", ..guard(75.0) }]);
    assert_eq!(
        job.review(near, "en").1,
        ["“Guard” is new near the zone.", "The gap to “Guard” is 85 mm instead of 50 mm."]
    );
    assert_eq!(job.review(on_guard, "en"), (Verdict::Same, vec!["“Guard” moved 45 mm."]));
    assert_eq!(job.mapping(far).review, None);
    assert_eq!(job.editor.current().new_parts.iter().map(|part| &part.paths).collect::<Vec<_>>(), [&["Lid"]]);
}

#[test]
fn all_that_a_removed_guard_carried_waits_for_a_decision_through_further_revisions() {
    let mut job = Job::new(&[table(2000.0, &[]), guard(30.0)]);
    let (far, on_guard) = (job.zone_on("Table", "x1"), job.zone_on("Guard", "z1"));
    let hazard = job.put(Hazard { zones: vec![far], ..Hazard::new("Crushing") });
    let measure = job.put(Measure {
        hazards: vec![hazard],
        occurrences: vec![job.built.member("Guard", "")],
        ..Measure::new("Fixed guard")
    });
    let sticker = job.sticker("Guard", [45.0, 35.0, 3.0]);
    let leaders = vec![Anchor { on: job.built.member("Guard", "z1"), at: [45.0, 35.0, 3.0] }];
    let callout = job.put(Callout { hazard, leaders, ..Callout::new("") });
    for _ in 0..2 {
        job.revise(&[table(2000.0, &[])]);
        assert_eq!(job.review(far, "en"), (Verdict::Same, vec!["Safeguard M-1 Fixed guard: “Guard” is gone."]));
        assert_eq!(job.review(on_guard, "en"), (Verdict::Gone, vec!["“Guard” is gone."]));
        assert_eq!(job.rechecks(), [measure, sticker, callout]);
    }
    let (editor, everyone) = (&job.editor, Audience::everyone(Classification::External));
    assert_eq!(
        Published::for_export(editor.project(), editor.files(), editor.current(), &everyone).err().unwrap().0.len(),
        5
    );
    job.apply(vec![job.editor.current().accept_recheck(measure).unwrap()]);
    assert_eq!(job.rechecks(), [sticker, callout]);
}

#[test]
fn a_close_view_goes_with_the_part_that_it_shows() {
    let mut job = Job::new(&[table(2000.0, &[]), guard(30.0)]);
    let camera = Camera {
        eye: [70.0, -300.0, 61.0],
        target: [70.0, 80.0, 61.0],
        up: [0.0, 0.0, 1.0],
        height_mm: 150.0,
        aspect: 1.5,
        perspective: true,
    };
    let view = job.put(View { camera: Some(camera), ..View::new("Guard") });
    job.revise(&[
        table(2000.0, &[]),
        Plate { places: vec![DAffine3::from_translation(dvec3(830.0, 50.0, 60.0))], ..guard(0.0) },
    ]);
    close(job.editor.current().views.get(view).unwrap().camera.unwrap().target, dvec3(870.0, 80.0, 61.0));
}

#[test]
fn a_guard_check_follows_its_parts_and_is_flagged_when_one_goes() {
    let mut job = Job::new(&[table(500.0, &[]), guard(100.0)]);
    let zone = job.zone_on("Table", "z1");
    let sheets = vec![job.built.member("Guard", "z1")];
    let meshes = vec![WireMesh { sheets: sheets.clone(), opening_mm: 8.0, ..WireMesh::default() }];
    let setup = Setup::Reach(ReachSetup { meshes, ..ReachSetup::default() });
    let check = job.put(GuardCheck { zone, setup, ..GuardCheck::new("Reach") });
    let platform = job.put(Platform { extent: Some(Extent::Topology(sheets)), ..Platform::new("Step") });
    let named =
        |job: &Job| job.editor.current().guard_checks.get(check).unwrap().members().cloned().collect::<Vec<_>>();

    job.revise(&[table(500.0, &[[400.0, 100.0, 8.0]]), guard(100.0)]);
    assert_eq!((named(&job), job.rechecks()), (vec![job.built.member("Guard", "z1")], vec![]));
    job.revise(&[table(500.0, &[[400.0, 100.0, 8.0]])]);
    assert_eq!((named(&job), job.rechecks()), (vec![], vec![check, platform]));
}
