//! Finds the definition that a caller asks for by type or name.

use super::Container;
use crate::context::wiring::report::{self, Absence};
use crate::context::{BeanDefinition, BeanError, BeanErrorKind, BeanId, Fault};
use crate::meta::TypeInfo;

impl Container {
    pub(in crate::context) fn find(
        &self,
        wanted: TypeInfo,
        name: Option<&str>,
    ) -> Result<&BeanDefinition, BeanError> {
        name.map_or_else(|| self.find_by_type(wanted), |name| self.find_by_name(wanted, name))
    }

    pub(in crate::context) fn find_all(&self, wanted: TypeInfo) -> Vec<BeanId> {
        self.pools.get(&wanted).map_or_else(Vec::new, |pool| pool.in_order(None, &self.definitions))
    }

    fn find_by_type(&self, wanted: TypeInfo) -> Result<&BeanDefinition, BeanError> {
        match self.pools.get(&wanted).map_or(Ok(None), |pool| pool.pick(None, None)) {
            Ok(Some(id)) => Ok(self.definitions.at(id)),
            Ok(None) => {
                let fault = Fault::new(format!("no bean is offered as `{}`", wanted.short_name()));
                let fault = Absence::new(wanted, &self.definitions).explain(fault);
                Err(BeanError::new(BeanErrorKind::Missing, fault))
            }
            Err(tie) => {
                let headline =
                    format!("{} beans are offered as `{}`", tie.count, wanted.short_name());
                let fault = report::tied(Fault::new(headline), &tie, &self.definitions)
                    .help("mark just one `primary`, or use `get_named` or `get_all`");
                Err(BeanError::new(BeanErrorKind::Ambiguous, fault))
            }
        }
    }

    fn find_by_name(&self, wanted: TypeInfo, name: &str) -> Result<&BeanDefinition, BeanError> {
        let fault = match self.definitions.named(name) {
            Some(bean) if bean.types().any(|offered| offered == wanted) => return Ok(bean),
            Some(bean) => {
                let offered: Vec<_> = bean.types().map(|it| it.short_name()).collect();
                Fault::new(format!("bean `{name}` is not offered as `{}`", wanted.short_name()))
                    .at(bean.source)
                    .list("it is offered as", offered)
            }
            None => {
                let alike: Vec<_> =
                    self.definitions.of_type(wanted).map(|it| it.summary()).collect();
                let fault = Fault::new(format!("no bean is named `{name}`"));
                report::left_out_named(fault, name, &self.definitions)
                    .list(&format!("offered as `{}`", wanted.short_name()), alike)
            }
        };
        Err(BeanError::new(BeanErrorKind::Missing, fault))
    }
}
