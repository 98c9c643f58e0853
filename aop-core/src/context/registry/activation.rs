//! Decides which definitions count: conditions, imports, overrides and clashing names.
//!
//! Definitions are decided stage by stage (see `Condition::stage`), and within a stage in the
//! order given. One that waits for another bean is looked at again when that bean arrives.

#![allow(clippy::vec_box, reason = "a definition is large, and stays in one box from the start")]

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Definitions, LeftOut};
use crate::context::definition::condition::{BeanKey, Condition};
use crate::context::{BeanDefinition, BeanId, Fault};
use crate::meta::TypeInfo;

/// A definition's stage, and its place in the order given.
type Turn = (u8, usize);

struct Activation<'a> {
    definitions: &'a mut Definitions,
    queue: BTreeMap<Turn, Box<BeanDefinition>>,
    turns: usize,
    waiting: HashMap<BeanKey, Vec<(Turn, Box<BeanDefinition>)>>,
    /// The components met so far: each counts once, however many scans and imports take it.
    components: HashSet<TypeInfo>,
    rejected: Vec<(Box<BeanDefinition>, String)>,
    overrides: Vec<Box<BeanDefinition>>,
    faults: Vec<Fault>,
}

pub(in crate::context) fn activate(
    definitions: &mut Definitions,
    given: Vec<Box<BeanDefinition>>,
) -> Vec<Fault> {
    definitions.entries.reserve(given.len());
    definitions.names.reserve(given.len());
    let mut activation = Activation {
        definitions,
        queue: BTreeMap::new(),
        turns: 0,
        waiting: HashMap::new(),
        components: HashSet::new(),
        rejected: Vec::new(),
        overrides: Vec::new(),
        faults: Vec::new(),
    };
    for definition in given {
        // Those of the first stage would be next in any case, so they skip the queue.
        match activation.take_turn(definition) {
            Some((turn @ (0, _), definition)) => activation.decide(turn, definition),
            later => activation.queue.extend(later),
        }
    }
    while let Some((turn, definition)) = activation.queue.pop_first() {
        activation.decide(turn, definition);
    }
    activation.finish()
}

impl Activation<'_> {
    fn is_new(&mut self, definition: &BeanDefinition) -> bool {
        matches!(definition.stereotype, None | Some("bean"))
            || self.components.insert(definition.type_info)
    }

    /// `None` for a component that has had its turn.
    fn take_turn(
        &mut self,
        mut definition: Box<BeanDefinition>,
    ) -> Option<(Turn, Box<BeanDefinition>)> {
        self.is_new(&definition).then(|| {
            definition.conditions.sort_by_key(Condition::stage);
            self.turns += 1;
            ((definition.conditions.last().map_or(0, Condition::stage), self.turns), definition)
        })
    }

    fn decide(&mut self, turn: Turn, definition: Box<BeanDefinition>) {
        match (self.objection(&definition), awaited(&definition, self.definitions)) {
            (None, _) => self.accept(definition),
            (Some((1, _)), Some(key)) => {
                self.waiting.entry(key).or_default().push((turn, definition));
            }
            (Some((_, reason)), _) => self.rejected.push((definition, reason)),
        }
    }

    /// The stage and the reason of the first condition that fails.
    fn objection(&mut self, definition: &BeanDefinition) -> Option<(u8, String)> {
        definition.conditions.iter().find_map(|condition| {
            let reason =
                condition.objection(definition, self.definitions).unwrap_or_else(|fault| {
                    let headline = format!("a condition of bean `{}` failed", definition.name);
                    self.faults.push(fault.under(headline).at(definition.source));
                    Some("its condition could not be decided".to_owned())
                });
            Some((condition.stage(), reason?))
        })
    }

    fn accept(&mut self, mut definition: Box<BeanDefinition>) {
        for mistake in std::mem::take(&mut definition.mistakes) {
            let fault = mistake.under(format_args!("bean `{}`", definition.name));
            self.faults.push(fault.at(definition.source));
        }
        for further in definition.imports.iter().chain(definition.members) {
            let next = self.take_turn(Box::new(further()));
            self.queue.extend(next);
        }
        if !self.waiting.is_empty() {
            let names = definition.names().cloned().map(BeanKey::Name);
            for key in names.chain(definition.types().map(BeanKey::Type)) {
                self.queue.extend(self.waiting.remove(&key).into_iter().flatten());
            }
        }
        // An override steps in last, so that conditions see the same beans with or without it.
        if definition.overriding {
            self.overrides.push(definition);
        } else {
            self.definitions.insert(definition);
        }
    }

    fn finish(mut self) -> Vec<Fault> {
        let mut waiting: Vec<_> =
            std::mem::take(&mut self.waiting).into_values().flatten().collect();
        waiting.sort_by_key(|(turn, _)| *turn);
        for (_, definition) in waiting {
            let reason = self.objection(&definition).map(|(_, reason)| reason);
            self.rejected.push((definition, reason.unwrap_or_default()));
        }
        self.record_rejected();
        for definition in std::mem::take(&mut self.overrides) {
            self.apply_override(definition);
        }
        self.faults
    }

    fn record_rejected(&mut self) {
        let mut pending = std::collections::VecDeque::from(std::mem::take(&mut self.rejected));
        while let Some((definition, reason)) = pending.pop_front() {
            for further in definition.imports.iter().chain(definition.members).map(|it| it()) {
                if self.is_new(&further) {
                    let reason = format!("`{}` is left out, as {reason}", definition.name);
                    pending.push_back((Box::new(further), reason));
                }
            }
            self.definitions.left_out.push(LeftOut::new(&definition, reason));
        }
    }

    fn apply_override(&mut self, mut new: Box<BeanDefinition>) {
        match self.definitions.named(&new.name) {
            Some(old) if !old.overriding => {
                new.name.clone_from(&old.name);
                new.aliases.extend_from_slice(&old.aliases);
                new.qualifiers.extend_from_slice(&old.qualifiers);
                new.annotations.inherit(&old.annotations.0);
                new.order = new.order.or(old.order);
                new.primary |= old.primary;
                new.fallback |= old.fallback;
                let reason = format!("it is overridden at {}", new.source);
                self.definitions.deactivate(old.id, reason);
            }
            // Two overrides of one bean are reported with the other clashes.
            Some(_) => {}
            None if self.definitions.left_out().any(|it| it.names.contains(&new.name)) => {}
            None => {
                let alike = new.types().flat_map(|offered| self.definitions.of_type(offered));
                self.faults.push(
                    Fault::new(format!("there is no bean `{}` to override", new.name))
                        .at(new.source)
                        .list("beans of its type", alike.map(|it| it.summary()).collect::<Vec<_>>())
                        .help("correct the name, or use `named` to add a bean beside the others"),
                );
            }
        }
        self.definitions.insert(new);
    }
}

fn awaited(definition: &BeanDefinition, definitions: &Definitions) -> Option<BeanKey> {
    definition.conditions.iter().find_map(|condition| match condition {
        Condition::Bean(key) if key.find(definitions).is_none() => Some(key.clone()),
        _ => None,
    })
}

/// Turns off each scanned aspect whose type is also registered in code or made by a function.
pub(in crate::context) fn yield_to_instances(definitions: &mut Definitions) {
    let is_scanned = |it: &&BeanDefinition| it.stereotype == Some("aspect");
    let replaced: Vec<(BeanId, String)> = (definitions.iter().filter(is_scanned))
        .filter_map(|scanned| {
            let instance = definitions.of_type(scanned.type_info).find(|it| !is_scanned(it))?;
            Some((scanned.id, format!("the instance at {} takes its place", instance.source)))
        })
        .collect();
    for (id, reason) in replaced {
        definitions.deactivate(id, reason);
    }
}

/// Gives each name to the first active bean that has it, and reports any other.
pub(in crate::context) fn settle_names(definitions: &mut Definitions) -> Vec<Fault> {
    let Definitions { entries, names, .. } = definitions;
    let mut faults = Vec::new();
    for later in entries.iter().filter(|entry| entry.active).map(|entry| &entry.definition) {
        let clash = later.names().find_map(|name| match names.get(name) {
            Some(first) => (*first != later.id).then_some((name, *first)),
            None => names.insert(name.clone(), later.id).and(None),
        });
        if let Some((name, first)) = clash {
            faults.push(
                Fault::new(format!("two beans are named `{name}`"))
                    .line(entries[first.0].definition.summary())
                    .line(later.summary())
                    .help(format_args!(
                        "give one another name or, to replace the other, mark it as an override \
                         (`overrides = {name:?}`, or `.overrides({name:?})` in code)"
                    )),
            );
        }
    }
    faults
}
