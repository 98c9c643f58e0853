//! The definitions of one context: how they are found, and which of them count.

pub(super) mod activation;
pub(super) mod scan;

use std::collections::HashSet;
use std::fmt;
use std::panic::Location;

use rustc_hash::FxHashMap;

pub use scan::{Scan, ScanFilter};

use super::inject::Access;
use super::{BeanDefinition, BeanId, Fault};
use crate::environment::Environment;
use crate::meta::{Source, TypeInfo};

/// Every definition of one context, and the dependencies between them.
pub struct Definitions {
    environment: Environment,
    entries: Vec<Entry>,
    names: FxHashMap<String, BeanId>,
    types: FxHashMap<TypeInfo, Vec<BeanId>>,
    left_out: Vec<LeftOut>,
    /// Whether dependencies are resolved, so that beans can no longer come and go.
    sealed: bool,
    pub(super) notes: Vec<String>,
}

struct Entry {
    definition: Box<BeanDefinition>,
    active: bool,
    links: Links,
}

#[derive(Default)]
pub(super) struct Links {
    pub dependencies: Vec<Dependency>,
    /// Beans that are only to be built first.
    pub after: Vec<BeanId>,
    /// Whether a wiring fault rules out building the bean.
    pub broken: bool,
}

impl Links {
    /// The beans that must exist before this one can be built.
    pub fn prerequisites(&self) -> impl Iterator<Item = BeanId> {
        let injected = self.dependencies.iter().filter(|it| !it.is_deferred()).map(|it| it.bean);
        self.after.iter().copied().chain(injected)
    }
}

impl Definitions {
    pub(super) fn new(environment: Environment) -> Self {
        Self {
            environment,
            entries: Vec::new(),
            names: FxHashMap::default(),
            types: FxHashMap::default(),
            left_out: Vec::new(),
            sealed: false,
            notes: Vec::new(),
        }
    }

    /// The active definitions.
    pub fn iter(&self) -> impl Iterator<Item = &BeanDefinition> {
        self.entries.iter().filter(|entry| entry.active).map(|entry| &*entry.definition)
    }

    /// The active definition with this id.
    pub fn get(&self, id: BeanId) -> Option<&BeanDefinition> {
        self.entries.get(id.0).filter(|entry| entry.active).map(|entry| &*entry.definition)
    }

    /// The active definition with this id, to change.
    pub fn get_mut(&mut self, id: BeanId) -> Option<&mut BeanDefinition> {
        self.entries.get_mut(id.0).filter(|entry| entry.active).map(|entry| &mut *entry.definition)
    }

    /// The active definition with this name or alias.
    pub fn named(&self, name: &str) -> Option<&BeanDefinition> {
        self.get(*self.names.get(name)?)
    }

    /// The definitions that a profile, a condition or an override turned off.
    pub fn left_out(&self) -> impl Iterator<Item = &LeftOut> {
        self.left_out.iter()
    }

    /// What is injected into a bean. Empty until
    /// [`prepare`](super::BeanPostProcessor::prepare).
    pub fn dependencies(&self, id: BeanId) -> impl Iterator<Item = &Dependency> {
        self.entries.get(id.0).into_iter().flat_map(|entry| &entry.links.dependencies)
    }

    /// What is allowed but may surprise, such as a bean built too early for a post-processor.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
    }

    /// The context's properties and profiles.
    pub fn environment(&self) -> &Environment {
        &self.environment
    }

    /// Adds a definition, if its conditions hold now.
    ///
    /// # Errors
    ///
    /// If a condition cannot be decided, or dependencies are resolved already.
    pub fn register(&mut self, definition: impl Into<BeanDefinition>) -> Result<(), Vec<Fault>> {
        let definition = Box::new(definition.into());
        self.check_open(&definition.name)?;
        let faults = activation::activate(self, vec![definition]);
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }

    /// Turns a definition off. It is then among those [left out](Self::left_out), for `reason`.
    ///
    /// # Errors
    ///
    /// If dependencies are resolved already.
    pub fn remove(&mut self, id: BeanId, reason: impl Into<String>) -> Result<(), Fault> {
        if let Some(definition) = self.get(id) {
            self.check_open(&definition.name)?;
            self.deactivate(id, reason.into());
        }
        Ok(())
    }

    /// Has the singleton `first` built before `then`, and destroyed after it. Returns `false`,
    /// and changes nothing, if `first` cannot be built without `then`.
    ///
    /// Call it from [`prepare`](super::BeanPostProcessor::prepare), when dependencies are known.
    pub fn build_before(&mut self, first: BeanId, then: BeanId) -> bool {
        if self.get(first).is_none() || self.get(then).is_none() || self.requires(first, then) {
            return false;
        }
        let after = &mut self.entries[then.0].links.after;
        if !after.contains(&first) {
            after.push(first);
        }
        true
    }

    fn requires(&self, bean: BeanId, other: BeanId) -> bool {
        let (mut pending, mut seen) = (Vec::new(), HashSet::new());
        let mut current = bean;
        while current != other {
            pending.extend(self.links(current).prerequisites().filter(|id| seen.insert(*id)));
            let Some(next) = pending.pop() else { return false };
            current = next;
        }
        true
    }

    fn check_open(&self, name: &str) -> Result<(), Fault> {
        if !self.sealed {
            return Ok(());
        }
        Err(Fault::new(format!("it is too late to add or remove bean `{name}`"))
            .help("do so in a definition post-processor, or in `BeanPostProcessor::define`"))
    }

    /// One more than the highest id.
    pub(super) fn id_count(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn at(&self, id: BeanId) -> &BeanDefinition {
        &self.entries[id.0].definition
    }

    pub(super) fn links(&self, id: BeanId) -> &Links {
        &self.entries[id.0].links
    }

    pub(super) fn links_mut(&mut self, id: BeanId) -> &mut Links {
        &mut self.entries[id.0].links
    }

    pub(super) fn of_type(&self, wanted: TypeInfo) -> impl Iterator<Item = &BeanDefinition> {
        self.types.get(&wanted).into_iter().flatten().filter_map(|id| self.get(*id))
    }

    /// Fixes the set of beans, and indexes the traits that were promised meanwhile.
    pub(super) fn seal(&mut self) {
        self.sealed = true;
        self.types.values_mut().for_each(Vec::clear);
        for Entry { definition, .. } in self.entries.iter().filter(|entry| entry.active) {
            for offered in definition.types() {
                self.types.entry(offered).or_default().push(definition.id);
            }
        }
    }

    /// Of two beans with one name, the first keeps it.
    fn insert(&mut self, mut definition: Box<BeanDefinition>) -> BeanId {
        let id = BeanId(self.entries.len());
        definition.id = id;
        for name in definition.names() {
            self.names.entry(name.clone()).or_insert(id);
        }
        for offered in definition.types() {
            self.types.entry(offered).or_default().push(id);
        }
        self.entries.push(Entry { definition, active: true, links: Links::default() });
        id
    }

    fn deactivate(&mut self, id: BeanId, reason: String) {
        let entry = &mut self.entries[id.0];
        entry.active = false;
        for name in entry.definition.names() {
            if self.names.get(name) == Some(&id) {
                self.names.remove(name);
            }
        }
        self.left_out.push(LeftOut::new(&entry.definition, reason));
    }
}

impl fmt::Debug for Definitions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// One bean injected into another. A `Vec` or a map makes one for each of its beans.
#[derive(Clone, Debug)]
pub struct Dependency {
    pub(super) bean: BeanId,
    pub(super) wanted: TypeInfo,
    pub(super) access: Access,
    /// The position of the field or parameter in the holder's plan.
    pub(super) need: usize,
    pub(super) label: &'static str,
    pub(super) source: Source,
    /// Whether a deferred bean may hold, at any remove, the bean that it is injected into.
    pub(super) circular: bool,
}

impl Dependency {
    /// The bean that is injected.
    pub fn bean(&self) -> BeanId {
        self.bean
    }

    /// The type or trait that it is injected as.
    pub fn wanted(&self) -> TypeInfo {
        self.wanted
    }

    /// Whether it comes through a `Lazy` or a `Provider`, and so need not be built first.
    pub fn is_deferred(&self) -> bool {
        matches!(self.access, Access::Lazy | Access::Provider)
    }

    /// Whether it is asked for as `Raw`, without its proxy.
    pub fn is_raw(&self) -> bool {
        self.access == Access::Raw
    }

    /// The name of the field or parameter.
    pub fn label(&self) -> &str {
        self.label
    }

    /// Where the field or parameter is.
    pub fn source(&self) -> &'static Location<'static> {
        self.source
    }
}

/// A definition that was turned off. It prints as its name, its place and the reason.
#[derive(Clone, Debug)]
pub struct LeftOut {
    pub(super) names: Vec<String>,
    pub(super) types: Vec<TypeInfo>,
    reason: String,
    source: Source,
}

impl LeftOut {
    fn new(definition: &BeanDefinition, reason: String) -> Self {
        let (names, types) = (definition.names().cloned().collect(), definition.types().collect());
        Self { names, types, reason, source: definition.source }
    }

    /// The name that the bean would have had.
    pub fn name(&self) -> &str {
        &self.names[0]
    }

    /// Why it is off: "property `mail.host` is not set".
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// Where it is declared.
    pub fn source(&self) -> &'static Location<'static> {
        self.source
    }
}

impl fmt::Display for LeftOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` at {}: {}", self.name(), self.source, self.reason)
    }
}
