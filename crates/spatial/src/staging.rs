//! Changes what a [`Staging`] shows. A face, edge or point stands for its body.

use hazmark_record::spatial::{Member, Staging, Target, Visibility};

use crate::{Element, Error, Index, Place};

/// Hides, ghosts or shows the members. Nothing changes if one does not resolve.
pub fn set(staging: &mut Staging, index: &Index, members: &[Member], visibility: Visibility) -> Result<(), Error> {
    let mut wholes = Vec::new();
    for member in members {
        wholes.push(match member.target {
            Target::Part => index.occurrence(&member.path).map(|_| member.clone())?,
            _ => index.member(Place { element: Element::Body, ..index.resolve(member)?[0] }),
        });
    }
    for whole in wholes {
        staging.visibility.retain(|(earlier, _)| !covers(&whole, earlier));
        staging.visibility.push((whole, visibility));
    }
    Ok(())
}

/// Shows the members, and gives all else the visibility `rest`.
pub fn isolate(staging: &mut Staging, index: &Index, members: &[Member], rest: Visibility) -> Result<(), Error> {
    let roots = index.model().occurrences.iter().filter(|occurrence| occurrence.parent.is_none());
    let visibility = roots.map(|root| (Member { path: root.path.clone(), target: Target::Part }, rest)).collect();
    let mut isolated = Staging { visibility, ..staging.clone() };
    set(&mut isolated, index, members, Visibility::Shown)?;
    *staging = isolated;
    Ok(())
}

/// Goes back to what the file itself shows.
pub fn show_all(staging: &mut Staging) {
    staging.visibility.clear();
}

fn covers(outer: &Member, inner: &Member) -> bool {
    let below = inner.path.strip_prefix(&outer.path).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));
    outer == inner || (outer.target == Target::Part && below)
}
