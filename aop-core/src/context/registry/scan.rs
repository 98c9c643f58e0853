//! Finding components by module, and filtering them.

use std::any::Any;
use std::fmt;
use std::panic::Location;
use std::sync::Arc;

use crate::context::definition::records::{self, ComponentRecord};
use crate::context::runtime::guard;
use crate::context::{BeanDefinition, Fault};
use crate::meta::records::impls_of;
use crate::meta::{Source, TypeInfo};
use crate::pointcut::TypeFilter;

/// Which components to take from a module and all below it. A module path converts into one.
///
/// A component is taken if no exclude filter accepts it, and the default filter or an include
/// filter does. The default filter accepts every component that is not marked `opt_in`.
#[derive(Clone, Debug)]
#[must_use = "give it to `ContextBuilder::scan`"]
pub struct Scan {
    module: String,
    default_filter: bool,
    includes: Vec<ScanFilter>,
    excludes: Vec<ScanFilter>,
}

impl Scan {
    /// Scans a path as `module_path!()` gives it, starting with the crate's name.
    pub fn module(path: impl Into<String>) -> Self {
        Self { module: path.into(), default_filter: true, includes: vec![], excludes: vec![] }
    }

    /// Scans the module that defines `T`. Naming a type also makes sure that its crate is linked.
    pub fn module_of<T: ?Sized>() -> Self {
        let path = TypeInfo::of::<T>().path();
        Self::module(path.rsplit_once("::").map_or(path, |(module, _)| module))
    }

    /// Also takes what `filter` accepts.
    pub fn include(mut self, filter: ScanFilter) -> Self {
        self.includes.push(filter);
        self
    }

    /// Never takes what `filter` accepts.
    pub fn exclude(mut self, filter: ScanFilter) -> Self {
        self.excludes.push(filter);
        self
    }

    /// Takes only what an include filter accepts.
    pub fn without_default_filter(mut self) -> Self {
        self.default_filter = false;
        self
    }

    pub(in crate::context) fn run(&self, source: Source) -> Result<Vec<BeanDefinition>, Fault> {
        let in_module: Vec<_> =
            records::components().iter().filter(|it| is_within(it.module, &self.module)).collect();
        if in_module.is_empty() {
            return Err(self.found_nothing(source));
        }
        for filter in self.includes.iter().chain(&self.excludes) {
            filter.test.as_ref().map_err(Fault::clone)?;
        }
        let mut taken = Vec::new();
        for record in &in_module {
            let definition = (record.definition)();
            let accepted = guard::catch(|| self.takes(record, &definition));
            if accepted.map_err(|fault| fault.under("a scan filter failed").at(source))? {
                taken.push(definition);
            }
        }
        if taken.is_empty() {
            return Err(Fault::new(format!("the scan of `{}` takes no component", self.module))
                .at(source)
                .list("its filters pass over", in_module.iter().map(|record| record.name))
                .help("loosen the filters, or remove the scan"));
        }
        Ok(taken)
    }

    fn takes(&self, record: &ComponentRecord, definition: &BeanDefinition) -> bool {
        let any = |filters: &[ScanFilter]| {
            filters.iter().any(|filter| filter.test.as_ref().is_ok_and(|test| test(definition)))
        };
        !any(&self.excludes) && ((self.default_filter && !record.opt_in) || any(&self.includes))
    }

    fn found_nothing(&self, source: Source) -> Fault {
        let mut modules: Vec<_> = records::components().iter().map(|it| it.module).collect();
        modules.dedup();
        // The nearest are those that share the longest start with the path given.
        let shared = |module: &str| {
            module.bytes().zip(self.module.bytes()).take_while(|(a, b)| a == b).count()
        };
        let longest = modules.iter().map(|module| shared(module)).max();
        modules.retain(|module| Some(shared(module)) == longest);
        Fault::new(format!("the scan of `{}` finds no component", self.module))
            .at(source)
            .list("the nearest modules that have some", modules)
            .help("give a path that starts with the crate's name, as `module_path!()` does")
            .help(
                "a crate that no code names is not linked, and its components with it: scan it \
                 with `Scan::module_of::<ItsType>()`, or add `use its_name as _;`",
            )
    }
}

fn is_within(module: &str, root: &str) -> bool {
    module.strip_prefix(root).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

impl From<&str> for Scan {
    fn from(module: &str) -> Self {
        Self::module(module)
    }
}

impl From<String> for Scan {
    fn from(module: String) -> Self {
        Self::module(module)
    }
}

type Test = dyn Fn(&BeanDefinition) -> bool + Send + Sync;

/// A test of components, for a [`Scan`] to include or exclude. A bad pattern fails the refresh.
#[derive(Clone)]
#[must_use = "give it to `Scan::include` or `Scan::exclude`"]
pub struct ScanFilter {
    test: Result<Arc<Test>, Fault>,
}

impl ScanFilter {
    /// Accepts what a closure does.
    pub fn matching(test: impl Fn(&BeanDefinition) -> bool + Send + Sync + 'static) -> Self {
        Self { test: Ok(Arc::new(test)) }
    }

    /// Accepts a struct with an annotation of type `A`.
    pub fn annotation<A: Any>() -> Self {
        Self::matching(|component| component.annotations().get::<A>().is_some())
    }

    /// Accepts a struct whose impl of the trait `T` is marked `#[component]` or `#[advisable]`.
    pub fn implements<T: ?Sized>() -> Self {
        let wanted = TypeInfo::of::<T>();
        Self::matching(move |component| {
            impls_of(component.type_info).iter().any(|block| {
                block.implemented == wanted
                    || block.advisable.as_ref().is_some_and(|it| it.extends(wanted))
            })
        })
    }

    /// Accepts a struct whose whole path, such as `shop::orders::Cart`, matches a regex.
    #[track_caller]
    pub fn regex(pattern: &str) -> Self {
        // The pattern is tried alone first, so that an error quotes only what the user wrote.
        let whole = |_| regex::Regex::new(&format!(r"\A(?:{pattern})\z"));
        match regex::Regex::new(pattern).and_then(whole) {
            Ok(regex) => Self::matching(move |it| regex.is_match(it.type_info.path())),
            Err(error) => Self::invalid(error.into()),
        }
    }

    /// Accepts a struct that a type pattern of the pointcut language matches.
    #[track_caller]
    pub fn type_pattern(pattern: &str) -> Self {
        match TypeFilter::parse(pattern) {
            Ok(filter) => Self::matching(move |it| filter.matches(it.type_info)),
            Err(error) => Self::invalid(error.into()),
        }
    }

    #[track_caller]
    fn invalid(fault: Fault) -> Self {
        Self { test: Err(fault.under("a scan filter is not valid").at(Location::caller())) }
    }
}

impl fmt::Debug for ScanFilter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScanFilter").finish_non_exhaustive()
    }
}
