//! Searching 1,000 products with 100,000 hazards, in SQLite and in a throwaway PostgreSQL server.
#![allow(clippy::unwrap_used)]

#[allow(dead_code, reason = "the vault's own tests use the rest")]
#[path = "../../crates/vault/tests/vault/server.rs"]
mod server;

use criterion::Criterion;
use hazmark_record::{
    Author, Catalogue, Edit, Editor, Files, Group, Id, Item, Product, Project, Rating, RiskLevel, Stamp,
};
use hazmark_vault::{Address, Choices, Search, Vault};
use jiff::Timestamp;

use self::server::{OWNER, SERVER};

const PRODUCTS: usize = 1000;
const HAZARDS_EACH: usize = 100;

/// Catalogue hazards in both languages, each with a rated situation and a warning.
fn product() -> Editor {
    let entries = Catalogue::get().hazards.iter().cycle().take(HAZARDS_EACH);
    let mut edits: Vec<_> = entries.flat_map(|entry| entry.edits(Id::fresh(), None)).collect();
    for (place, edit) in edits.iter_mut().enumerate() {
        if let Edit::Put(Item::Situation(situation)) = edit {
            let factors = [("S", 2), ("F", 2), ("O", 3), ("A", 2)]
                .map(|(key, levels)| (key.into(), format!("{key}{}", place % levels + 1)));
            situation.initial = Some(Rating { factors: factors.into(), ..Rating::new("iso-14121-graph") });
        }
    }
    let mut editor = Editor::new(Project::new(Product::new("Machine")), Files::default());
    editor.apply(edits, &Author::engineer("Design office"), Timestamp::now()).unwrap();
    editor
}

/// One product is published. A search reads only the table `search`, so the others are copies of its rows there.
fn filled(address: &str, run: &dyn Fn(&str)) -> Vault {
    let (mut vault, editor) = (Vault::init(&address.parse::<Address>().unwrap(), OWNER).unwrap(), product());
    vault.publish(editor.project(), editor.files(), &Choices::default(), &Stamp::default()).unwrap();
    run(&format!(
        "INSERT INTO search WITH RECURSIVE copies(n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM copies WHERE n < {PRODUCTS}) \
        SELECT substr(product, 1, 30) || (100000 + n), revision, audience, number, hazard_group, initial_risk, residual_risk, \
        signs, safeguards, hazard, name, product_name || ' ' || n, words || ' ' || n FROM copies CROSS JOIN search; ANALYZE search"
    ));
    assert_eq!(
        vault.search(&Search { limit: usize::MAX, ..Search::default() }).unwrap().hits.len(),
        PRODUCTS * HAZARDS_EACH
    );
    vault
}

pub fn search(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let in_file = || {
        let path = folder.path().join("vault.db");
        filled(path.to_str().unwrap(), &|sql| rusqlite::Connection::open(&path).unwrap().execute_batch(sql).unwrap())
    };
    let on_server = || {
        let database = SERVER.new_database();
        filled(&SERVER.address(OWNER, &database), &|sql| SERVER.client(OWNER, &database).batch_execute(sql).unwrap())
    };
    let any = Search::default;
    let searches = [
        ("everything", any()),
        ("two words", Search { text: "crushing hand".into(), ..any() }),
        ("an absent word", Search { text: "zeppelin".into(), ..any() }),
        (
            "group, risk and sign",
            Search { group: Some(Group::Mechanical), initial: Some(RiskLevel::Medium), sign: "W024".into(), ..any() },
        ),
    ];
    for (database, fill) in [("SQLite", &in_file as &dyn Fn() -> Vault), ("PostgreSQL", &on_server)] {
        // Filled only if one of its cases is asked for.
        let mut vault = None;
        for (name, search) in &searches {
            criterion.bench_function(&format!("vault/{database}/{name}"), |bencher| {
                let vault = vault.get_or_insert_with(fill);
                bencher.iter(|| vault.search(search).unwrap());
            });
        }
    }
}
