//! When keys were last evicted, in bounded memory.

use std::collections::HashMap;
use std::time::Instant;

use crate::cache::key::Key;

const KEYS_PER_GENERATION: usize = 4096;

#[derive(Default)]
pub(super) struct History {
    recent: HashMap<Key, Instant>,
    older: HashMap<Key, Instant>,
    /// Up to here, every key counts as evicted.
    forgotten_until: Option<Instant>,
}

impl History {
    pub fn note(&mut self, key: &Key) {
        if self.recent.len() >= KEYS_PER_GENERATION {
            let forgotten = std::mem::replace(&mut self.older, std::mem::take(&mut self.recent));
            self.forgotten_until = self.forgotten_until.max(forgotten.into_values().max());
        }
        self.recent.insert(key.clone(), Instant::now());
    }

    pub fn note_all(&mut self) {
        *self = Self { forgotten_until: Some(Instant::now()), ..Self::default() };
    }

    /// Whether `key` is known not to have been evicted from `moment` on.
    pub fn is_quiet_since(&self, key: &Key, moment: Instant) -> bool {
        let last = self.recent.get(key).or_else(|| self.older.get(key)).copied();
        last.max(self.forgotten_until).is_none_or(|last| last < moment)
    }
}
