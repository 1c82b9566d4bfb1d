use std::sync::Arc;

/// The last result of a computation, with what it was computed from.
pub struct Cache<K, V>(Option<(K, Arc<V>)>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V> Cache<K, V> {
    pub fn get(&mut self, key: K, compute: impl FnOnce() -> V) -> Arc<V> {
        self.0.take_if(|(known, _)| *known != key);
        self.0.get_or_insert_with(|| (key, Arc::new(compute()))).1.clone()
    }

    pub fn last(&self) -> Option<Arc<V>> {
        self.0.as_ref().map(|(_, value)| value.clone())
    }
}
