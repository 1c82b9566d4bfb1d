//! Finds views and audiences by what people call them.

use anyhow::{Context, Result, bail};
use hazmark_record::{Audience, Classification, PsiRevision, Stored, View};

/// By label, or by name in any language.
fn named<'a, T: Stored>(revision: &'a PsiRevision, what: &str, name: &str) -> Result<&'a T> {
    let all = || revision.table::<T>().iter();
    let is_name = |wording: &str| wording.to_lowercase() == name.to_lowercase();
    let labelled = all().find(|item| is_name(&item.head().label()));
    let found = labelled
        .map_or_else(|| all().filter(|item| item.head().name.wordings().any(is_name)).collect(), |item| vec![item]);
    let titles = |items: Vec<&T>| items.iter().map(|item| item.head().title("en")).collect::<Vec<_>>().join("; ");
    match found[..] {
        [one] => Ok(one),
        [] if all().len() == 0 => bail!("there is no {what} \"{name}\""),
        [] => bail!("there is no {what} \"{name}\". There are: {}", titles(all().collect())),
        _ => bail!("more than one {what} is called \"{name}\". Give its label: {}", titles(found)),
    }
}

pub fn view_named<'a>(revision: &'a PsiRevision, name: &str) -> Result<&'a View> {
    named(revision, "view", name)
}

/// `external`, `internal`, or one that the project defines.
pub fn audience_named(revision: &PsiRevision, name: &str) -> Result<Audience> {
    match Classification::ALL.iter().find(|class| class.label("en").eq_ignore_ascii_case(name)) {
        Some(class) => Ok(Audience::everyone(*class)),
        None => named(revision, "audience", name)
            .cloned()
            .context("the audience must be external, internal or one of the project's"),
    }
}
