//! The items of one kind. Copies share their rows, so that a snapshot for undo or another thread costs nothing.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{AnyItem, Id};

/// In the order of the items' numbers.
#[derive(Debug, Clone, Default)]
pub struct Table<T> {
    rows: Arc<Vec<Arc<T>>>,
    /// Each row's id and position, sorted by id.
    index: Arc<Vec<(Id, u32)>>,
}

impl<T: AnyItem> Table<T> {
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator + Clone {
        self.rows.iter().map(|row| &**row)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn get(&self, id: Id) -> Option<&T> {
        self.position(id).map(|position| &*self.rows[position])
    }

    pub fn contains(&self, id: Id) -> bool {
        self.position(id).is_some()
    }

    /// The item's place in [`Self::iter`].
    pub fn position(&self, id: Id) -> Option<usize> {
        self.slot(id).ok().map(|slot| self.index[slot].1 as usize)
    }

    fn slot(&self, id: Id) -> Result<usize, usize> {
        self.index.binary_search_by_key(&id, |entry| entry.0)
    }

    pub(crate) fn put(&mut self, item: T) {
        let (id, number) = (item.head().id, item.head().number);
        let slot = self.slot(id);
        let rows = Arc::make_mut(&mut self.rows);
        match slot {
            Ok(slot) => rows[self.index[slot].1 as usize] = Arc::new(item),
            Err(slot) => {
                let position = rows.partition_point(|row| row.head().number <= number);
                let index = Arc::make_mut(&mut self.index);
                if position < rows.len() {
                    index.iter_mut().filter(|entry| entry.1 as usize >= position).for_each(|entry| entry.1 += 1);
                }
                index.insert(slot, (id, position as u32));
                rows.insert(position, Arc::new(item));
            }
        }
    }

    pub(crate) fn remove(&mut self, ids: &BTreeSet<Id>) {
        let mut gone: Vec<_> = ids.iter().filter_map(|id| self.position(*id)).collect();
        if gone.is_empty() {
            return;
        }
        gone.sort_unstable();
        let moved = |position: usize| gone.binary_search(&position).err().map(|before| (position - before) as u32);
        let kept = self.rows.iter().enumerate().filter(|(position, _)| moved(*position).is_some());
        self.rows = Arc::new(kept.map(|(_, row)| row.clone()).collect());
        self.index =
            Arc::new(self.index.iter().filter_map(|(id, position)| Some((*id, moved(*position as usize)?))).collect());
    }

    fn from_rows(mut rows: Vec<Arc<T>>) -> Self {
        rows.sort_by_key(|row| row.head().number);
        let mut index: Vec<_> = rows.iter().zip(0..).map(|(row, position)| (row.head().id, position)).collect();
        index.sort_unstable();
        Self { rows: Arc::new(rows), index: Arc::new(index) }
    }
}

impl<T: AnyItem + Clone + PartialEq> Table<T> {
    /// `change` must leave ids and numbers alone.
    pub(crate) fn update(&mut self, change: impl Fn(&mut T)) {
        Arc::make_mut(&mut self.rows).iter_mut().for_each(|row| change(Arc::make_mut(row)));
    }

    /// Visits the old and new state of each item that differs.
    pub(crate) fn differences<'a>(&'a self, new: &'a Self, visit: &mut dyn FnMut(Pair<'a>)) {
        if Arc::ptr_eq(&self.rows, &new.rows) {
            return;
        }
        // Rows that both share at the start and at the end need no look-up.
        let shared = |(old, new): &(&Arc<T>, &Arc<T>)| Arc::ptr_eq(old, new);
        let start = self.rows.iter().zip(new.rows.iter()).take_while(shared).count();
        let (before, after) = (&self.rows[start..], &new.rows[start..]);
        let end = before.iter().rev().zip(after.iter().rev()).take_while(shared).count();
        for row in &after[..after.len() - end] {
            let old = self.get(row.head().id);
            if !old.is_some_and(|old| std::ptr::eq(old, &**row) || *old == **row) {
                visit((old.map(|old| old as &dyn AnyItem), Some(&**row)));
            }
        }
        for old in before[..before.len() - end].iter().filter(|old| !new.contains(old.head().id)) {
            visit((Some(&**old), None));
        }
    }
}

/// An item before and after.
pub(crate) type Pair<'a> = (Option<&'a dyn AnyItem>, Option<&'a dyn AnyItem>);

impl<T: PartialEq> PartialEq for Table<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.rows, &other.rows) || self.rows == other.rows
    }
}

impl<T: Serialize> Serialize for Table<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.rows.serialize(serializer)
    }
}

impl<'de, T: AnyItem + Deserialize<'de>> Deserialize<'de> for Table<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from_rows)
    }
}
