//! Stacks callouts in a column on either side of the model.
//!
//! Ends on the left go to the left column and the others to the right, so the columns' leaders keep apart. Down a
//! column, each place takes the end that lies highest as seen from it. All other ends and all later places then lie
//! below that leader, so no two cross.

use glam::{DVec2, dvec2};

use super::{Item, Rect, Sizes};

/// Places all that is not dragged. `false` if the columns are too short.
pub(super) fn place(items: &mut [Item], size_px: DVec2, model: &Rect, covers: &[Rect], sizes: &Sizes) -> bool {
    let mut free: Vec<usize> = (0..items.len()).filter(|&at| !items[at].dragged).collect();
    let x_of = |item: &Item| Rect::around(item.ends.iter().map(|end| end.pixel)).centre().x;
    free.sort_by(|&a, &b| x_of(&items[a]).total_cmp(&x_of(&items[b])));
    let middle = (model.min.x.max(0.0) + model.max.x.min(size_px.x)) / 2.0;
    let natural = free.partition_point(|&at| x_of(&items[at]) < middle);
    let room = size_px.y - 2.0 * sizes.margin_px + sizes.gap_px;
    let height = |column: &[usize]| column.iter().map(|&at| items[at].card.size.y + sizes.gap_px).sum::<f64>();
    let tallest = |split: usize| height(&free[..split]).max(height(&free[split..])).max(room);
    let split = (0..=free.len())
        .min_by(|&a, &b| tallest(a).total_cmp(&tallest(b)).then(a.abs_diff(natural).cmp(&b.abs_diff(natural))));
    let split = split.unwrap_or(0);
    let fits = tallest(split) <= room;
    let columns = [(&free[..split], -1.0), (&free[split..], 1.0)];
    for (column, outward, spare) in columns.map(|(column, outward)| (column, outward, room - height(column))) {
        let width = column.iter().map(|&at| items[at].card.size.x).fold(0.0, f64::max);
        let ends = column.iter().flat_map(|&at| items[at].ends).map(|end| end.pixel.x * outward);
        let beyond = ends.fold((model.min.x * outward).max(model.max.x * outward), f64::max) + 2.0 * sizes.em_px;
        let limit = (size_px.x * outward).max(0.0) - sizes.margin_px - width;
        // Many leaders need a run-up, or they graze the callouts between.
        let x = (beyond + column.len() as f64 * sizes.em_px * 0.5).min(limit) * outward;
        let left = x.min(x + outward * width);
        let in_the_way = covers.iter().filter(|cover| cover.min.x < left + width && cover.max.x > left);
        let free_from = in_the_way.map(|cover| cover.max.y + sizes.gap_px).fold(0.0, f64::max);
        let start = dvec2(x, free_from.min(sizes.margin_px + spare).max(sizes.margin_px));
        stack(items, column.to_vec(), start, outward, limit < beyond, size_px, sizes);
    }
    fits
}

fn stack(
    items: &mut [Item],
    mut waiting: Vec<usize>,
    start: DVec2,
    outward: f64,
    over_model: bool,
    size_px: DVec2,
    sizes: &Sizes,
) {
    let aim = |item: &Item| item.ends.iter().map(|end| end.pixel).sum::<DVec2>() / item.ends.len() as f64;
    let pitch = |item: &Item| item.card.size.y + sizes.gap_px;
    // Leaders that slope away from the middle are not taken for edges of the machine.
    let sloped = |item: &Item| aim(item).y + (aim(item).y - size_px.y / 2.0) * 0.25 - item.card.port_px - sizes.em_px;
    // Where the model fills the picture, the column lies over it, and a callout must not hide its own zone.
    let wish = |item: &Item| {
        let (aim, clear) = (aim(item), 4.0 * sizes.em_px);
        match (over_model && (start.x - aim.x) * outward < 2.0 * clear, aim.y - clear - item.card.size.y) {
            (false, _) => sloped(item),
            (true, above) if above >= start.y => above,
            (true, _) => aim.y + clear,
        }
    };
    waiting.sort_by(|&a, &b| aim(&items[a]).y.total_cmp(&aim(&items[b]).y));
    let tops = spread(waiting.iter().map(|&at| (wish(&items[at]), pitch(&items[at]))));
    let mut needed: f64 = waiting.iter().map(|&at| pitch(&items[at])).sum();
    let (x, mut next_top) = start.into();
    for wished_top in tops {
        let top = wished_top.min(size_px.y - sizes.margin_px + sizes.gap_px - needed).max(next_top);
        let angle = |&at: &usize| {
            let offset = aim(&items[at]) - dvec2(x, top + items[at].card.port_px);
            offset.y.atan2((offset.x * -outward).max(1e-3))
        };
        let Some(highest) = (0..waiting.len()).min_by(|&a, &b| angle(&waiting[a]).total_cmp(&angle(&waiting[b])))
        else {
            return;
        };
        let item = &mut items[waiting.remove(highest)];
        item.rect = Rect::at(dvec2(x.min(x + outward * item.card.size.x), top), item.card.size);
        needed -= pitch(item);
        next_top = top + pitch(item);
    }
}

/// The tops nearest to the wished ones at which boxes of these heights keep their order and do not overlap: isotonic
/// regression, by pooling adjacent violators.
fn spread(boxes: impl Iterator<Item = (f64, f64)>) -> Vec<f64> {
    let (mut pools, mut offsets, mut offset) = (Vec::<(f64, usize)>::new(), Vec::new(), 0.0);
    for (wish, height) in boxes {
        let (mut sum, mut count) = (wish - offset, 1);
        while let Some((before, more)) = pools.pop_if(|(before, more)| *before / *more as f64 > sum / count as f64) {
            (sum, count) = (sum + before, count + more);
        }
        pools.push((sum, count));
        offsets.push(offset);
        offset += height;
    }
    let starts = pools.iter().flat_map(|&(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    starts.zip(offsets).map(|(start, offset)| start + offset).collect()
}
