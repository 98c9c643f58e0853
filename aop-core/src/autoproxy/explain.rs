//! Gathers a context's report.

use super::creator::AutoProxyCreator;
use crate::context::Definitions;
use crate::report::{BeanEntry, Report, Warning, WarningKind};

impl AutoProxyCreator {
    pub fn explain(&self, definitions: &Definitions) -> Report {
        let entries = definitions.iter().map(|definition| {
            let needed = definitions.dependencies(definition.id());
            let mut dependencies: Vec<_> = needed
                .filter_map(|it| Some(definitions.get(it.bean())?.name().to_owned()))
                .collect();
            dependencies.sort();
            dependencies.dedup();
            BeanEntry {
                name: definition.name().to_owned(),
                type_info: definition.type_info(),
                dependencies,
                aspect: self.built_aspect(definition.id()).map(|aspect| aspect.identity),
                woven: self.woven(definition.id()),
            }
        });
        let left_out = definitions.left_out().map(|bean| {
            let message = format!("`{}` is left out: {}", bean.name(), bean.reason());
            Warning::new(WarningKind::BeanLeftOut, message, Some(bean.source()))
        });
        let notes = definitions
            .notes()
            .map(|note| Warning::new(WarningKind::Container, note.to_owned(), None));
        Report::new(self.weaver(), entries.collect(), left_out.chain(notes).collect())
    }
}
