//! What a factory would weave into its one value.

use std::any::Any;
use std::sync::Arc;

use heck::ToSnakeCase;

use super::weave::Weave;
use super::weaver::{Weaver, WovenBean};
use super::wrapper::{self, Coerce, Proxy, SharedProxy};
use super::{WeaveError, registry};
use crate::advice::AspectDefinition;
use crate::meta::{BeanInfo, MethodSite, TargetInfo, TraitInfo, TypeInfo};

#[derive(Clone, Debug, Default)]
pub(crate) struct Recipe {
    pub name: Option<String>,
    pub aspects: Vec<AspectDefinition>,
    pub allows_unmatched: bool,
}

pub(crate) struct Plan {
    pub weaver: Weaver,
    pub woven: WovenBean,
    own: TypeInfo,
    introduced: Vec<TypeInfo>,
    allows_unmatched: bool,
}

impl Recipe {
    pub fn plan(self, target_type: TypeInfo, offered: TraitInfo, earlier: Option<&Weave>) -> Plan {
        let own = offered.type_info;
        let name = self.name.unwrap_or_else(|| {
            target_type.path().rsplit("::").next().unwrap_or_default().to_snake_case()
        });
        let describe = |advisable: &[_], plain: &[_], introduced: &[_]| {
            let target = Arc::new(TargetInfo::new(target_type, advisable, plain, introduced));
            Arc::new(BeanInfo { name: name.clone(), aliases: Vec::new(), target })
        };
        let (mut advisable, mut plain) = (vec![Arc::new(offered)], Vec::new());
        let sites = MethodSite::all_of(&describe(&advisable, &[], &[]));
        let introductions = self.aspects.iter().flat_map(|aspect| &aspect.introductions);
        let matching = introductions.filter(|(it, _)| it.matches(sites.iter()));
        let introduced: Vec<_> = matching.map(|(it, _)| it.offered).collect();
        for &offered in &introduced {
            match registry::wrapper_of(offered) {
                Some(wrapper) => advisable.push(wrapper.info),
                None => plain.push(offered),
            }
        }
        let weaver = Weaver::new(self.aspects);
        let earlier = Vec::from_iter(earlier.cloned());
        let woven = weaver.weave(&describe(&advisable, &plain, &introduced), |_| false, &earlier);
        Plan { weaver, woven, own, introduced, allows_unmatched: self.allows_unmatched }
    }
}

impl Plan {
    pub fn checked(self) -> Result<Self, WeaveError> {
        let mut faults =
            [&self.weaver.faults[..], &self.woven.faults, &self.woven.unserved].concat();
        if wrapper::is_proxy(self.woven.bean.target.type_info) {
            faults = vec![
                "it is a boxed proxy already, whose target cannot be reached\n  \
                 help: give all the aspects to one factory"
                    .to_owned(),
            ];
        } else {
            let unmatched = self.weaver.unmatched(&[&self.woven]);
            if self.allows_unmatched {
                unmatched.iter().for_each(|text| tracing::warn!("{text}"));
            } else {
                faults.extend(unmatched);
            }
        }
        if faults.is_empty() {
            return Ok(self);
        }
        Err(WeaveError { bean: self.woven.bean.name.clone(), faults })
    }

    pub fn weave(&self) -> Option<Weave> {
        (!self.woven.chains.is_empty()).then(|| Weave::new(self.own, &self.woven.chains))
    }

    pub fn wrap<I: ?Sized + Coerce<SharedProxy<I>>>(&self, target: Arc<I>) -> Arc<I> {
        match self.weave() {
            Some(weave) => I::shared(Arc::new(Proxy::new(target, weave))),
            None => target,
        }
    }

    pub fn delegate(&self, offered: TypeInfo) -> Option<Box<dyn Any + Send + Sync>> {
        let delegate = self
            .weaver
            .delegate(&self.woven, offered)
            .filter(|_| self.introduced.contains(&offered))?;
        let Some(wrapper) = registry::wrapper_of(offered) else { return Some(delegate) };
        (wrapper.wrap)(&*delegate, Weave::new(wrapper.info.type_info, &self.woven.chains))
    }
}
