//! Starting a project from a STEP file that Hazmark has exported.

use hazmark_figure::{Publication, Signs};
use hazmark_record::{Audience, Classification, Editor, Library, Product, Published};
use hazmark_spatial::Index;
use hazmark_step::Progress;
use hazmark_tasks::{Example, Import, Source, SourceWatch, User, attach_model, start};

#[test]
fn a_project_from_an_exported_model_has_its_zones_and_not_their_solids() {
    let (home, progress) = (tempfile::tempdir().unwrap(), Progress::default());
    let user = User { cache_folder: home.path().join("meshes"), ..User::current() };
    let (first, model) = Example::Conveyor.project(&user, &progress).unwrap();
    let audience = Audience::everyone(Classification::Internal);
    let published = Published::for_export(first.project(), first.files(), first.current(), &audience).unwrap();
    let publication = Publication::new(published, Some(Index::new(model.clone())), &Signs::default(), "en").unwrap();
    let file = hazmark_exchange::step::export(&publication, &progress).unwrap().remove(0);
    let path = home.path().join(file.name);
    std::fs::write(&path, file.bytes).unwrap();
    assert!(hazmark_step::load_path(&path, model.tolerance, &progress).unwrap().bodies.len() > model.bodies.len());

    let import = Import::read(&path, &user, &progress).unwrap();
    assert!(import.model.occurrences == model.occurrences);
    assert!(!String::from_utf8_lossy(import.files.get(&import.shape.file).unwrap()).contains("Hazmark internal"));
    assert_eq!(SourceWatch::default().poll(&import.shape, &import.files), Source::Unchanged);
    let zones = |editor: &Editor| {
        let record = editor.current();
        let hazards =
            |zone| Vec::from_iter(record.hazards_in(zone).iter().map(|one| (one.name.clone(), one.signs.clone())));
        Vec::from_iter(record.zones.iter().map(|zone| (zone.name.clone(), zone.extent().cloned(), hazards(zone.id))))
    };
    let begin = |import| start(Product::new("Again"), import, &Library::default(), &user.engineer()).unwrap();
    assert_eq!(zones(&begin(Some(&import))), zones(&first));

    let mut concept = begin(None);
    attach_model(&mut concept, &import, &user.engineer()).unwrap();
    assert_eq!(zones(&concept), zones(&first));
}
