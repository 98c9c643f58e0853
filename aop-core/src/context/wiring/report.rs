//! The wording of wiring faults.

use std::collections::HashMap;

use super::Problem;
use super::candidates::Tie;
use crate::context::definition::records;
use crate::context::inject::{Need, Shape};
use crate::context::registry::Links;
use crate::context::{BeanDefinition, BeanId, Definitions, Dependency, Fault};
use crate::meta::TypeInfo;

/// How many beans of a chain of dependents are shown.
const CHAIN: usize = 8;

pub(super) struct Reporter<'a> {
    definitions: &'a Definitions,
    /// The first bean that needs each.
    dependents: HashMap<BeanId, BeanId>,
    absent: std::cell::RefCell<HashMap<TypeInfo, Absence>>,
}

impl<'a> Reporter<'a> {
    pub fn new(definitions: &'a Definitions, links: &[(BeanId, Links)]) -> Self {
        let mut dependents = HashMap::new();
        for (id, links) in links {
            for needed in links.prerequisites() {
                dependents.entry(needed).or_insert(*id);
            }
        }
        Self { definitions, dependents, absent: Default::default() }
    }

    pub fn explain(&self, bean: &BeanDefinition, problem: Problem<'_>) -> Fault {
        let (need, tie) = match problem {
            Problem::Other(fault) => return fault,
            Problem::Missing(need) => (need, None),
            Problem::Ambiguous(need, tie) => (need, Some(tie)),
        };
        let Shape::Beans(wanted, ..) = need.shape else { unreachable!("only beans are looked up") };
        let qualifiers: Vec<_> = need.qualifiers.iter().map(ToString::to_string).collect();
        let qualified = match qualifiers.join(" and ") {
            none if none.is_empty() => none,
            some => format!(" qualified {some}"),
        };
        let fault = Fault::new(format!(
            "bean `{}` needs a `{}`{qualified} for `{}`, but {}",
            bean.name,
            wanted.short_name(),
            need.label,
            tie.as_ref().map_or("there is none".into(), |tie| format!("there are {}", tie.count)),
        ));
        let fault = needed_by(fault.at(need.source), self.chain(bean.id), self.definitions);
        match tie {
            Some(tie) => tied(fault, &tie, self.definitions).help(
                "mark just one `primary`, choose with `#[autowired(qualifier = \"name\")]`, name \
                 the field after one, or take them all as a `Vec`",
            ),
            None => {
                let mut absent = self.absent.borrow_mut();
                let new = || Absence::new(wanted, self.definitions);
                absent.entry(wanted).or_insert_with(new).explain(fault)
            }
        }
    }

    /// `bean`, what needs it, what needs that, and so on.
    fn chain(&self, bean: BeanId) -> impl Iterator<Item = BeanId> {
        let mut seen = Vec::new();
        std::iter::successors(Some(bean), |id| self.dependents.get(id).copied()).take_while(
            move |id| {
                let is_new = !seen.contains(id);
                seen.push(*id);
                is_new
            },
        )
    }
}

/// Adds the chain that led to a bean, given from that bean outwards.
pub(in crate::context) fn needed_by(
    fault: Fault,
    chain: impl Iterator<Item = BeanId>,
    definitions: &Definitions,
) -> Fault {
    let mut names: Vec<_> = chain.take(CHAIN + 1).map(|id| definitions.at(id).name()).collect();
    if let Some(beyond) = names.get_mut(CHAIN) {
        *beyond = "...";
    }
    names.reverse();
    if names.len() < 2 { fault } else { fault.line(format_args!("chain: {}", names.join(" -> "))) }
}

pub(in crate::context) fn tied(fault: Fault, tie: &Tie, definitions: &Definitions) -> Fault {
    let summary = |index| tie.first_few.get(index).map(|id| definitions.at(*id).summary());
    fault.list("candidates", (0..tie.count).map(|index| summary(index).unwrap_or_default()))
}

/// What might have served where no bean of a type does.
pub(in crate::context) struct Absence {
    wanted: TypeInfo,
    unqualified: Vec<String>,
    left_out: Vec<String>,
    unscanned: Vec<String>,
}

impl Absence {
    pub fn new(wanted: TypeInfo, definitions: &Definitions) -> Self {
        let unqualified: Vec<_> = definitions.of_type(wanted).map(|it| it.summary()).collect();
        let left_out = definitions.left_out().filter(|it| it.types.contains(&wanted));
        let left_out: Vec<_> = left_out.map(ToString::to_string).collect();
        let mut unscanned = Vec::new();
        if unqualified.is_empty() && left_out.is_empty() {
            for record in records::components() {
                let component = (record.definition)();
                let members = component.members.iter().map(|member| member());
                let offers = |it: &BeanDefinition| it.types().any(|offered| offered == wanted);
                if offers(&component) || { members }.any(|member| offers(&member)) {
                    unscanned.push(format!("`{}` at {}", component.type_info, component.source));
                }
            }
        }
        Self { wanted, unqualified, left_out, unscanned }
    }

    pub fn explain(&self, fault: Fault) -> Fault {
        let fault = fault
            .list("of that type, but not so qualified", &self.unqualified)
            .list("left out", &self.left_out)
            .list("would supply one, but no scan takes it", &self.unscanned);
        let wanted = self.wanted.short_name();
        fault.help(if !self.unqualified.is_empty() {
            "correct the qualifier, or add it to the bean that is meant".to_owned()
        } else if !self.left_out.is_empty() {
            "meet the condition of one that is left out, or define another".to_owned()
        } else if !self.unscanned.is_empty() {
            "scan its module, or add it with `ContextBuilder::import`".to_owned()
        } else if let Some(inner) = pointee(&wanted) {
            format!("beans are handed out in an `Arc` already: name the bean's type as `{inner}`")
        } else if let Some(name) = wanted.strip_prefix("dyn ") {
            format!(
                "mark both a struct and its `impl {name}` with `#[component]`, or return an \
                 `Arc<{wanted}>` from a `#[bean]` function"
            )
        } else {
            format!("mark `{wanted}` with `#[component]`, or return one from a `#[bean]` function")
        })
    }
}

/// The `T` of an `Arc<T>`, a `Box<T>` or a `&T`.
fn pointee(name: &str) -> Option<&str> {
    let inside = |pointer| name.strip_prefix(pointer)?.strip_suffix('>');
    inside("Arc<").or_else(|| inside("Box<")).or_else(|| name.strip_prefix('&'))
}

pub(super) fn not_this(bean: &BeanDefinition, need: &Need, wanted: TypeInfo) -> Fault {
    let (name, label, wanted) = (&bean.name, need.label, wanted.short_name());
    Fault::new(format!("`{label}` is a `This<{wanted}>`, but bean `{name}` is not offered as that"))
        .at(need.source)
        .help("mark the bean's impl of the trait with `#[component]`")
}

pub(super) fn bad_depends_on(
    bean: &BeanDefinition,
    name: &str,
    found: Option<&BeanDefinition>,
    definitions: &Definitions,
) -> Fault {
    let headline = format!("bean `{}` depends on `{name}`", bean.name);
    match found {
        Some(found) => Fault::new(format!("{headline}, which has scope `{}`", found.scope))
            .at(bean.source)
            .help("`depends_on` orders singletons; inject a bean of any other scope"),
        None => {
            let fault = Fault::new(format!("{headline}, but no bean has that name"));
            left_out_named(fault.at(bean.source), name, definitions)
                .help("correct the name, or define that bean")
        }
    }
}

pub(in crate::context) fn left_out_named(
    fault: Fault,
    name: &str,
    definitions: &Definitions,
) -> Fault {
    let named = definitions.left_out().filter(|it| it.names.iter().any(|own| own == name));
    fault.list("left out", named.collect::<Vec<_>>())
}

pub(super) fn cycle(path: &[BeanId], definitions: &Definitions) -> Fault {
    let names: Vec<_> =
        path.iter().chain(&path[..1]).map(|id| definitions.at(*id).name()).collect();
    let mut fault = Fault::new(format!("beans need each other in a cycle: {}", names.join(" -> ")));
    let mut injected = None;
    for (from, to) in path.iter().zip(path.iter().cycle().skip(1)) {
        let edge = definitions.dependencies(*from).find(|it| it.bean == *to && !it.is_deferred());
        injected = edge.or(injected);
        let (from, to) = (definitions.at(*from), definitions.at(*to).name());
        fault = fault.line(match edge {
            Some(Dependency { label, source, .. }) => {
                format!("`{}` needs `{to}` for `{label}` at {source}", from.name)
            }
            None => format!("`{}` depends on `{to}` at {}", from.name, from.source),
        });
    }
    fault.help(match injected.map(|it| it.wanted.short_name()) {
        Some(wanted) if path.len() == 1 => {
            format!("define another `{wanted}` or, for the bean's own proxy, use `This<{wanted}>`")
        }
        Some(wanted) => format!("defer one of them, as in `Lazy<{wanted}>` for `Arc<{wanted}>`"),
        None => "remove one `depends_on`".to_owned(),
    })
}

pub(super) fn captive(
    holder: &BeanDefinition,
    dependency: &Dependency,
    scoped: &BeanDefinition,
    definitions: &Definitions,
) -> Fault {
    let mut fault = Fault::new(format!(
        "bean `{}` (scope `{}`) would keep `{}` (scope `{}`) after that scope has ended",
        holder.name, holder.scope, scoped.name, scoped.scope
    ))
    .at(dependency.source);
    if dependency.bean != scoped.id {
        let between = definitions.at(dependency.bean).name();
        fault = fault.line(format_args!("by way of the prototype `{between}`"));
    }
    let (label, wanted) = (dependency.label, dependency.wanted.short_name());
    fault.help(format_args!("make `{label}` a `Provider<{wanted}>`, and call `get` at each use"))
}

pub(in crate::context) fn needs_async(bean: &BeanDefinition, instead: &str) -> Fault {
    let part = if bean.make.is_async() { "factory" } else { "hook" };
    Fault::new(format!("bean `{}` has an async {part}, which a sync call cannot run", bean.name))
        .at(bean.source)
        .help(format_args!("use `{instead}.await`"))
}
