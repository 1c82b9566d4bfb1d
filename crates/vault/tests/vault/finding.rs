use hazmark_vault::{Concern, Search};

use crate::site::*;
use crate::*;

on_both! {
    each_filter_finds_its_hazards_across_products
    a_safeguard_revision_is_traced_and_a_newer_one_flags_its_users
    a_category_wide_hazard_flags_each_product_of_the_category
}

fn each_filter_finds_its_hazards_across_products(site: Site) {
    let vault = &mut site.administrator();
    publish(vault, &product("Press"));
    let saw = publish(vault, &product("Saw"));
    let low = json!({"set": {"id": "feed", "initial": graph("S1 F1 O1 A1"), "task": "Sawing at 100%"}});
    publish(vault, &edited(&saw, json!([low, {"remove": "curtain"}, {"set": {"id": "noise", "dismissed": "Quiet"}}])));
    let mut found = |search: Search| {
        let hits = vault.search(&search).unwrap().hits;
        Vec::from_iter(hits.iter().map(|hit| format!("{} {}", hit.product_name, hit.label))).join(", ")
    };
    let any = Search::default;
    assert_eq!(found(any()), "Press H-1, Saw H-1, Press H-2");
    assert_eq!(found(Search { group: Some(Group::Noise), ..any() }), "Press H-2");
    assert_eq!(found(Search { initial: Some(RiskLevel::High), ..any() }), "Press H-1");
    assert_eq!(found(Search { residual: Some(RiskLevel::High), ..any() }), "");
    assert_eq!(found(Search { sign: "w024".into(), ..any() }), "Press H-1, Saw H-1");
    assert_eq!(found(Search { sign: "W02".into(), ..any() }), "");
    assert_eq!(found(Search { safeguard: "lc-14".into(), ..any() }), "Press H-1, Press H-2");
    for (text, hits) in [("LÄRM", "Press H-2"), ("closing saw", "Saw H-1"), ("%", "Saw H-1"), ("' OR 1=1 --", "")] {
        assert_eq!(found(Search { text: text.into(), ..any() }), hits, "{text}");
    }
    assert!(vault.search(&Search { limit: 2, ..any() }).unwrap().more);
}

fn a_safeguard_revision_is_traced_and_a_newer_one_flags_its_users(site: Site) {
    let vault = &mut site.administrator();
    let [press, saw, _] = ["Press", "Saw", "Shear"].map(|name| publish(vault, &product(name)));
    assert_eq!(vault.flags().unwrap(), []);
    let uses_b = json!({"set": {"id": "curtain", "safeguard_revision": "B"}});
    publish(
        vault,
        &edited(&press, json!([{"set": {"id": "part", "revisions": [{"label": "A"}, {"label": "B"}]}}, uses_b])),
    );
    let users = |vault: &mut hazmark_vault::Vault, revision| -> Vec<_> {
        vault.where_used("lc-14", revision).unwrap().into_iter().map(|found| found.product_name).collect()
    };
    assert_eq!([users(vault, Some("A")), users(vault, Some("B"))], [vec!["Saw", "Shear"], vec!["Press"]]);
    let flags = vault.flags().unwrap();
    let [name, measure, used, newest] = ["Light curtain", "M-1", "A", "B"].map(String::from);
    assert_eq!(
        (flags.len(), &*flags[0].product_name, &flags[0].concern),
        (2, "Saw", &Concern::Safeguard { name, measure, used, newest })
    );

    let mut saw = edited(&saw, json!([]));
    saw.apply(vault.news_for(saw.current()).unwrap(), &Author::engineer("Design office"), Timestamp::now()).unwrap();
    publish(vault, &edited(&saw, uses_b));
    vault.answer_flag(&flags[1].key, "No longer built", Timestamp::now()).unwrap();
    assert_eq!(vault.flags().unwrap(), []);
}

fn a_category_wide_hazard_flags_each_product_of_the_category(site: Site) {
    let vault = &mut site.administrator();
    let mut other = publish(vault, &edited(&product("Small press"), json!({"set_product": {"category": " presses"}})));
    publish(vault, &edited(&product("Saw"), json!({"set_product": {"category": "Saws"}})));
    publish(
        vault,
        &edited(&product("Press"), json!({"put": {"hazard": {"name": "Ejection", "product_category": "Presses"}}})),
    );
    let [flag] = &vault.flags().unwrap()[..] else { panic!() };
    assert_eq!((&*flag.product_name, &flag.concern), ("Small press", &Concern::Hazard { name: "Ejection".into() }));
    other
        .apply(vault.news_for(other.current()).unwrap(), &Author::engineer("Design office"), Timestamp::now())
        .unwrap();
    assert_eq!(hazards(publish(vault, &other).current())[2], "H-3 Ejection");
    assert_eq!(vault.flags().unwrap(), []);
}
