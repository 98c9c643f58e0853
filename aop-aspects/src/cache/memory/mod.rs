//! Entries in this process, kept by moka.
//!
//! A hit takes no lock of ours. Whatever adds or removes an entry holds the store's one lock, so
//! the check that a value is still good and its insertion are one step.

mod history;
mod shelf;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, Weak};

use aop_core::meta::MethodSite;

use self::history::History;
use self::shelf::{Load, MemoryShelf};
use super::key::{Key, KeyPart};
use super::lock;
use super::store::{Bounds, Completion, Shelf, Store};

#[derive(Default)]
pub(super) struct MemoryStore(Mutex<State>);

#[derive(Default)]
struct State {
    shelves: Vec<Weak<MemoryShelf>>,
    /// At most one for each shelf and key.
    loads: HashMap<Key, Vec<Load>>,
    history: History,
    last_load_id: u64,
}

impl State {
    /// Forgetting a load wakes its waiters, who then look again.
    fn evict(&mut self, key: Option<&Key>) {
        let shelves = self.shelves.iter().filter_map(Weak::upgrade);
        match key {
            Some(key) => {
                shelves.for_each(|shelf| shelf.entries.invalidate(key));
                self.loads.remove(key);
                self.history.note(key);
            }
            None => {
                shelves.for_each(|shelf| shelf.entries.invalidate_all());
                self.loads.clear();
                self.history.note_all();
            }
        }
    }
}

impl Store for MemoryStore {
    fn is_shared(&self) -> bool {
        false
    }

    fn admit(&self, _: &MethodSite, _: &[KeyPart]) -> Result<(), String> {
        Ok(())
    }

    fn shelf(self: Arc<Self>, _: &MethodSite, bounds: Bounds) -> Result<Arc<dyn Shelf>, String> {
        let shelf = Arc::new(MemoryShelf::new(Arc::clone(&self), bounds));
        let shelves = &mut lock(&self.0).shelves;
        shelves.retain(|shelf| shelf.strong_count() > 0);
        shelves.push(Arc::downgrade(&shelf));
        Ok(shelf)
    }

    fn evict(self: Arc<Self>, key: Option<&Key>) -> Completion {
        lock(&self.0).evict(key);
        None
    }
}
