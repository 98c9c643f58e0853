//! One named cache, and the methods that use it.

use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use aop_core::meta::{MethodSite, TypeInfo};

use super::key::{KeyPart, KeyRecipe};
use super::lock;
use super::store::{Bounds, Shelf, Store};

const LONGEST_TTL: Duration = Duration::from_secs(100 * 365 * 24 * 60 * 60);

/// One context or factory, of those that share an aspect. Bean names are unique only within one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Weaving(pub u64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Reader,
    Writer,
}

pub(super) struct Cache {
    pub name: &'static str,
    pub store: Arc<dyn Store>,
    key_uses: Mutex<Vec<KeyUse>>,
    readers: Mutex<Vec<Reader>>,
}

struct KeyUse {
    role: Role,
    parts: Vec<KeyPart>,
    /// The first method to use such a key in this role.
    method: String,
}

struct Reader {
    weaving: Weaving,
    site: MethodSite,
    shelf: Weak<dyn Shelf>,
}

impl Cache {
    pub fn new(name: &'static str, store: Arc<dyn Store>) -> Self {
        Self { name, store, key_uses: Mutex::default(), readers: Mutex::default() }
    }

    /// Refuses a key that could never equal those of the methods on the other side.
    pub fn admit(&self, site: &MethodSite, role: Role, key: &KeyRecipe) -> Result<(), String> {
        let mut parts = key.parts.to_vec();
        // Only a shared store writes sensitive arguments differently.
        parts.iter_mut().for_each(|part| part.is_sensitive &= self.store.is_shared());
        self.store.admit(site, &parts)?;

        let mut uses = lock(&self.key_uses);
        if let Some(other) = uses.iter().find(|other| other.role != role && other.parts != parts) {
            return Err(format!(
                "its key is ({}), and `{}` uses the cache `{}` with ({}), so a write would miss \
                 the \
                 entry\nhelp: choose the same types with `.key(&[..])` or `.each_key(&[..])`, or \
                 use two caches",
                describe(&parts),
                other.method,
                self.name,
                describe(&other.parts),
            ));
        }
        if !uses.iter().any(|known| known.role == role && known.parts == parts) {
            uses.push(KeyUse { role, parts, method: site.to_string() });
        }
        Ok(())
    }

    /// The shelf of a cacheable method: the same one however often the method is woven.
    pub fn shelf(
        &self,
        weaving: Weaving,
        site: &MethodSite,
        bounds: Bounds,
    ) -> Result<Arc<dyn Shelf>, String> {
        if !(Duration::from_millis(1)..=LONGEST_TTL).contains(&bounds.ttl) {
            let ttl = bounds.ttl;
            return Err(format!("its TTL is {ttl:?}\nhelp: give from a millisecond to 100 years"));
        }
        if bounds.max_entries == 0 {
            return Err("it may keep 0 entries\nhelp: give `max_entries` at least 1".to_owned());
        }
        let mut readers = lock(&self.readers);
        readers.retain(|reader| reader.shelf.strong_count() > 0);
        for known in readers.iter().filter(|known| identity(&known.site) == identity(site)) {
            match known.shelf.upgrade() {
                Some(shelf) if known.weaving == weaving => return Ok(shelf),
                Some(_) if self.store.is_shared() => {
                    return Err("another proxy of that name and type uses this aspect, and Redis \
                                could not tell their entries apart\n\
                                help: give each its own with `ProxyFactory::name`"
                        .to_owned());
                }
                _ => {}
            }
        }
        let shelf = Arc::clone(&self.store).shelf(site, bounds)?;
        readers.push(Reader { weaving, site: site.clone(), shelf: Arc::downgrade(&shelf) });
        Ok(shelf)
    }

    /// The one shelf that the value of the put method `writer` belongs on.
    pub fn shelf_for_put(&self, weaving: Weaving, writer: &MethodSite) -> Option<Arc<dyn Shelf>> {
        let value_type = |site: &MethodSite| site.method().value().type_info();
        let readers = lock(&self.readers);
        let fitting = readers.iter().filter(|reader| {
            value_type(&reader.site) == value_type(writer) && reader.shelf.strong_count() > 0
        });
        let is_own =
            |it: &&Reader| it.weaving == weaving && it.site.bean_name() == writer.bean_name();
        let only = only_one(fitting.clone().filter(is_own)).or_else(|| only_one(fitting));
        only?.shelf.upgrade()
    }

    /// Whether a write to this cache can have no effect, as when its name is misspelt.
    pub fn is_unread(&self) -> bool {
        !self.store.is_shared() && lock(&self.readers).is_empty()
    }
}

/// What tells one cacheable method from another.
pub(super) fn identity(site: &MethodSite) -> (&str, TypeInfo, TypeInfo, &'static str) {
    (site.bean_name(), site.target_type(), site.trait_type(), site.method_name())
}

fn only_one<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

fn describe(parts: &[KeyPart]) -> String {
    let describe = |part: &KeyPart| {
        let mark = if part.is_sensitive { "#[sensitive] " } else { "" };
        format!("{mark}{}", part.held_as.short_name())
    };
    parts.iter().map(describe).collect::<Vec<_>>().join(", ")
}

/// Refuses a method whose value cannot be kept.
pub(super) fn check_value(site: &MethodSite) -> Result<(), String> {
    let value = site.method().value();
    if value.is_owned() && value.is_cloneable() {
        return Ok(());
    }
    Err(format!(
        "it returns `{}`, and a cached value must be owned and `Clone + Send + Sync`\n\
         help: derive `Clone`, or return an `Arc`",
        value.type_info().short_name()
    ))
}
