//! The faults that show only across a whole context.

use std::collections::BTreeSet;

use super::catalog::is_opaque;
use super::creator::AutoProxyCreator;
use crate::context::{BeanDefinition, Definitions, Dependency};
use crate::meta::TypeInfo;
use crate::proxy::registry;
use crate::proxy::weaver::WovenBean;

impl AutoProxyCreator {
    pub fn unknown_generics(&self, definition: &BeanDefinition) -> Vec<String> {
        let unknown = definition
            .offered()
            .filter(|&it| it.name().contains('<') && self.catalog.wrapper(it).is_none());
        let describe = |object: TypeInfo| {
            format!(
                "`{}` ({}) is offered as `{object}`, an advisable trait whose proxy has not been \
                 made for those arguments\n  help: put `#[advisable]` on its impl, or call \
                 `.advisable::<{}>()` on the builder",
                definition.name(),
                definition.source(),
                object.short_name()
            )
        };
        unknown.filter(|&it| registry::is_generic_advisable(it)).map(describe).collect()
    }

    /// Injections of an advised bean as its concrete type.
    pub fn bypasses(&self, definitions: &Definitions) -> BTreeSet<String> {
        let all = definitions
            .iter()
            .flat_map(|user| definitions.dependencies(user.id()).map(move |it| (user, it)));
        let bypass = |(user, dependency): (&BeanDefinition, &Dependency)| {
            let target = definitions.get(dependency.bean()).filter(|it| !is_opaque(it))?;
            if dependency.is_raw() || dependency.wanted() != target.type_info() {
                return None;
            }
            let woven = self.woven(target.id())?;
            let (reason, concrete) = (bypassed(&woven)?, target.type_info().short_name());
            Some(format!(
                "`{}` asks for `{}` as its concrete type, in `{}` ({}), but {reason}\n  help: ask \
                 for \
                 `Arc<{}>`; or for `Raw<{concrete}>` to go without advice on purpose",
                user.name(),
                target.name(),
                dependency.label(),
                dependency.source(),
                woven.chains.first()?.site.trait_type().short_name(),
            ))
        };
        all.filter_map(bypass).collect()
    }

    pub fn unmatched(&self) -> Vec<String> {
        let weaver = self.weaver();
        if self.allows_unmatched || !weaver.may_have_unmatched() {
            return Vec::new();
        }
        weaver.unmatched(&self.all_woven().iter().map(|it| &**it).collect::<Vec<_>>())
    }
}

/// What a call on the concrete value would miss.
pub(super) fn bypassed(woven: &WovenBean) -> Option<String> {
    let link = woven.chains.first()?.links().next()?;
    // This is made for every advised bean, and `format!` is slow enough to show.
    let (advice, bean, method) =
        (&link.origin.label, link.site.bean_name(), link.site.method_name());
    Some(
        ["that would bypass its advice, such as ", advice, " on `", bean, ".", method, "`"]
            .concat(),
    )
}
