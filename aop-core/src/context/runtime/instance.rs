//! One finished bean.

use std::sync::Arc;

use crate::context::definition::behaviour::{View, typed};
use crate::context::{BeanDefinition, BeanError, BeanErrorKind, Fault};
use crate::meta::TypeInfo;

pub(crate) struct Instance {
    /// The value that hooks and listeners run on, as its own type.
    pub raw: View,
    /// What injection gives for each type that the bean is offered as.
    pub views: Vec<(TypeInfo, View)>,
    /// Why its concrete type is missing from the views.
    pub withheld: Option<String>,
    /// If there are any, the views of all other types are missing: see `Bean::fragile_views`.
    pub fragile: Vec<TypeInfo>,
}

impl Instance {
    pub fn try_view<T: ?Sized + 'static>(&self) -> Option<Arc<T>> {
        let (_, view) = self.views.iter().find(|(offered, _)| offered.is::<T>())?;
        typed(view).cloned()
    }

    pub fn view<T: ?Sized + 'static>(&self, bean: &BeanDefinition) -> Result<Arc<T>, BeanError> {
        let lost = || self.fragile.iter().find(|only| !only.is::<T>());
        self.try_view().ok_or_else(|| match (&self.withheld, lost()) {
            (Some(reason), _) if bean.type_info.is::<T>() => withheld(bean, reason),
            (_, Some(lost)) => loses_this(bean, TypeInfo::of::<T>(), *lost),
            _ => BeanError::failed(Fault::new(format!(
                "a post-processor set the `{0}` view of bean `{1}` to something other than an \
                 `Arc<{0}>`",
                TypeInfo::of::<T>().short_name(),
                bean.name
            ))),
        })
    }

    pub fn raw<T: ?Sized + 'static>(&self, bean: &BeanDefinition) -> Result<Arc<T>, BeanError> {
        let as_trait = || {
            let offer = bean.behaviour.offers.iter().find(|offer| offer.type_info.is::<T>())?;
            typed(&offer.cast(&self.raw)?).cloned()
        };
        typed(&self.raw).cloned().or_else(as_trait).ok_or_else(|| {
            let wanted = TypeInfo::of::<T>().short_name();
            let fault = Fault::new(format!("bean `{}` has no raw `{wanted}`", bean.name))
                .help("a post-processor supplies that trait, so ask for it without `Raw`");
            BeanError::new(BeanErrorKind::Missing, fault)
        })
    }
}

fn loses_this(bean: &BeanDefinition, wanted: TypeInfo, lost: TypeInfo) -> BeanError {
    let (name, wanted, lost) = (&bean.name, wanted.short_name(), lost.short_name());
    let fault = Fault::new(format!(
        "the prototype `{name}` cannot be used as a `{wanted}`: nothing would keep alive the proxy \
         that its `This<{lost}>` points to"
    ))
    .at(bean.source)
    .help("use one trait, which may extend the others, both for `This` and to ask for the bean");
    BeanError::new(BeanErrorKind::Withheld, fault)
}

fn withheld(bean: &BeanDefinition, reason: &str) -> BeanError {
    let own = bean.type_info.short_name();
    let traits: Vec<_> = bean.offered().map(|it| format!("`{}`", it.short_name())).collect();
    let mut fault =
        Fault::new(format!("bean `{}` cannot be used as a `{own}`: {reason}", bean.name));
    if !traits.is_empty() {
        fault = fault.help(format_args!("ask for it as {}", traits.join(" or ")));
    }
    let explicit =
        format!("to have it all the same, inject `Raw<{own}>` or call `get_raw::<{own}>()`");
    BeanError::new(BeanErrorKind::Withheld, fault.help(explicit))
}
