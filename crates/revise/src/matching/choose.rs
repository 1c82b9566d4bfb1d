//! Pairs things only where the best candidate clearly beats the next.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Debug, Clone, Copy)]
pub struct Bid {
    pub old: usize,
    pub new: usize,
    pub cost: f64,
}

/// Takes out the bids whose every rival, for either side, costs `ratio` times as much. The bids that are still open
/// stay, the cheapest first.
pub fn take_clear(bids: &mut Vec<Bid>, ratio: f64) -> Vec<Bid> {
    bids.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut clear = Vec::new();
    loop {
        let (mut of_old, mut of_new) = (BTreeMap::<_, Vec<usize>>::new(), BTreeMap::<_, Vec<usize>>::new());
        for (at, bid) in bids.iter().enumerate() {
            of_old.entry(bid.old).or_default().push(at);
            of_new.entry(bid.new).or_default().push(at);
        }
        let leads = |at: usize, field: &[usize]| {
            field[0] == at && field.get(1).is_none_or(|&next| bids[next].cost >= ratio * bids[at].cost)
        };
        let wins = |&at: &usize| leads(at, &of_old[&bids[at].old]) && leads(at, &of_new[&bids[at].new]);
        let won: Vec<Bid> = (0..bids.len()).filter(wins).map(|at| bids[at]).collect();
        if won.is_empty() {
            return clear;
        }
        let (olds, news): (BTreeSet<_>, BTreeSet<_>) = won.iter().map(|bid| (bid.old, bid.new)).unzip();
        bids.retain(|bid| !olds.contains(&bid.old) && !news.contains(&bid.new));
        clear.extend(won);
    }
}

/// The lesser over the greater.
pub fn ratio(a: f64, b: f64) -> f64 {
    (a.min(b) + 1e-9) / (a.max(b) + 1e-9)
}
