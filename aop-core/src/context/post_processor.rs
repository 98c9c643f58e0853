//! The container's extension point.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::definition::behaviour::{View, typed};
use super::inject::Shape;
use super::runtime::Instance;
use super::{BeanDefinition, Definitions, Fault};
use crate::meta::TypeInfo;

/// Takes part in a refresh, and sees every bean as it is built.
///
/// Give one to [`ContextBuilder::post_processor`](super::ContextBuilder::post_processor), or
/// offer a bean as `dyn BeanPostProcessor`. The methods are called in the order listed. One that
/// is a bean is built too late for `define` and `prepare`, and sees neither its own dependencies
/// nor other such processors.
///
/// ```
/// use aop_core::context::{Bean, BeanDefinition, BeanPostProcessor, Fault};
/// use aop_core::ApplicationContext;
/// use std::sync::Arc;
///
/// struct Shout;
///
/// impl BeanPostProcessor for Shout {
///     fn after_init(&self, bean: &mut Bean<'_>) -> Result<(), Vec<Fault>> {
///         if let Some(text) = bean.get::<String>() {
///             bean.set(Arc::new(text.to_uppercase()));
///         }
///         Ok(())
///     }
/// }
///
/// let context = ApplicationContext::builder()
///     .post_processor(Shout)
///     .register(BeanDefinition::instance(String::from("hello")))
///     .refresh()?;
/// assert_eq!(*context.get::<String>()?, "HELLO");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[allow(unused_variables)]
pub trait BeanPostProcessor: Any + Send + Sync {
    /// Its place among post-processors. Lower runs first.
    fn order(&self) -> i32 {
        0
    }

    /// Conditions are decided and definition post-processors have run, but no dependency is
    /// resolved yet.
    fn define(&self, definitions: &mut Definitions) -> Result<(), Vec<Fault>> {
        Ok(())
    }

    /// Dependencies are resolved, and nothing is built.
    fn prepare(&self, definitions: &mut Definitions) -> Result<(), Vec<Fault>> {
        Ok(())
    }

    /// Infrastructure beans and what they need are built, and no others. This is called even if
    /// other beans have wiring faults, so that one error can list everything.
    fn validate(&self, definitions: &Definitions) -> Result<(), Vec<Fault>> {
        Ok(())
    }

    /// An instance, of any scope, is constructed and injected. Calls may be concurrent.
    fn before_init(&self, bean: &mut Bean<'_>) -> Result<(), Vec<Fault>> {
        Ok(())
    }

    /// The instance's post-construct hooks have run. This is the place to wrap it.
    fn after_init(&self, bean: &mut Bean<'_>) -> Result<(), Vec<Fault>> {
        Ok(())
    }

    /// Every eager singleton is built, and the refreshed event is yet to be published.
    fn finish(&self, definitions: &Definitions) -> Result<(), Vec<Fault>> {
        Ok(())
    }

    /// The context has closed or its refresh has failed, and all pre-destroy hooks have run.
    fn close(&self) {}
}

/// An instance on its way through the post-processors.
///
/// It has one *view*, an `Arc<T>`, for its own type and for each trait that it is offered as.
/// Injection hands out the views as the last post-processor leaves them.
pub struct Bean<'a> {
    definition: &'a BeanDefinition,
    own: View,
    erased: Option<View>,
    /// In the order of the definition's types; `None` where the view is the value's own.
    replaced: Vec<Option<View>>,
    plain: Vec<Option<View>>,
    withheld: Option<String>,
    strays: Vec<TypeInfo>,
}

impl<'a> Bean<'a> {
    pub(super) fn new(definition: &'a BeanDefinition, own: View) -> Self {
        let mut bean = Self {
            definition,
            own,
            erased: None,
            replaced: definition.types().map(|_| None).collect(),
            plain: Vec::new(),
            withheld: None,
            strays: Vec::new(),
        };
        bean.derive_views();
        bean
    }

    fn derive_views(&mut self) {
        let behaviour = &self.definition.behaviour;
        self.erased = behaviour.erase.and_then(|erase| erase(&self.own));
        let traits = behaviour.offers.iter().map(|offer| offer.cast(&self.own));
        self.plain = std::iter::once(Some(self.own())).chain(traits).collect();
    }

    /// Its definition.
    pub fn definition(&self) -> &'a BeanDefinition {
        self.definition
    }

    /// Its name.
    pub fn name(&self) -> &'a str {
        self.definition.name()
    }

    /// The concrete value. `None` if it was made as a trait object, or given in an `Arc` and
    /// its type has no `#[component]` mark.
    pub fn instance(&self) -> Option<&Arc<dyn Any + Send + Sync>> {
        self.erased.as_ref()
    }

    /// The current view as `T`, if the bean is offered as that.
    pub fn get<T: ?Sized + 'static>(&self) -> Option<Arc<T>> {
        typed(self.current(TypeInfo::of::<T>())?).cloned()
    }

    /// Replaces the view as `T`, or supplies a [promised](BeanDefinition::promise) one.
    ///
    /// A new concrete value also stands behind every trait whose view was not replaced itself.
    /// The bean fails to build if it is not offered as `T`.
    pub fn set<T: ?Sized + Send + Sync + 'static>(&mut self, view: Arc<T>) {
        self.replace(TypeInfo::of::<T>(), Arc::new(view));
    }

    /// Like [`get`](Self::get), for a type known only at run time. The value is an `Arc<T>`.
    pub fn view(&self, offered: TypeInfo) -> Option<&(dyn Any + Send + Sync)> {
        self.current(offered).map(|view| &**view)
    }

    /// Like [`set`](Self::set), for a type known only at run time. The value must be an `Arc<T>`.
    pub fn set_view(&mut self, offered: TypeInfo, view: Box<dyn Any + Send + Sync>) {
        self.replace(offered, view.into());
    }

    /// Makes it an error, which quotes `reason`, to inject or fetch the bean as its concrete
    /// type, other than through [`Raw`](super::Raw).
    pub fn withhold_concrete(&mut self, reason: impl Into<String>) {
        if self.definition.is_concrete() {
            self.withheld = Some(reason.into());
        }
    }

    fn current(&self, offered: TypeInfo) -> Option<&View> {
        let index = self.definition.types().position(|it| it == offered)?;
        self.replaced[index].as_ref().or(self.plain[index].as_ref())
    }

    fn replace(&mut self, offered: TypeInfo, view: View) {
        match self.definition.types().position(|it| it == offered) {
            Some(0) if self.definition.is_concrete() => {
                self.own = view;
                self.derive_views();
            }
            Some(index) => self.replaced[index] = Some(view),
            None => self.strays.push(offered),
        }
    }

    pub(super) fn own(&self) -> View {
        Arc::clone(&self.own)
    }

    pub(super) fn finish(self, raw: View) -> Result<Instance, Fault> {
        let fault = |problem: &str, offered: TypeInfo| {
            let (name, offered) = (self.definition.name(), offered.short_name());
            Fault::new(format!("the `{offered}` view of bean `{name}` {problem}"))
                .at(self.definition.source)
                .help("call both `BeanDefinition::promise` in `define`, and `Bean::set`")
        };
        if let Some(stray) = self.strays.first() {
            return Err(fault("was set by a post-processor, but is not offered", *stray));
        }
        let fragile = self.fragile_views();
        let mut views = Vec::with_capacity(self.plain.len());
        let all = self.definition.types().zip(self.replaced.into_iter().zip(self.plain));
        for (offered, (replaced, plain)) in all.skip(usize::from(self.withheld.is_some())) {
            let unset = || fault("was promised, but no post-processor set it", offered);
            views.push((offered, replaced.or(plain).ok_or_else(unset)?));
        }
        views.retain(|(offered, _)| fragile.iter().all(|only| only == offered));
        Ok(Instance { raw, views, withheld: self.withheld, fragile })
    }

    /// The wrapped views that a prototype's `This` fields point to. Nothing but its user keeps a
    /// prototype's view alive, so under any other type those fields would point nowhere.
    fn fragile_views(&self) -> Vec<TypeInfo> {
        let BeanDefinition { plan, .. } = self.definition;
        let has_this = |offered: &TypeInfo| {
            plan.needs.iter().any(|need| matches!(need.shape, Shape::This(it) if it == *offered))
        };
        let views = self.definition.types().zip(&self.replaced);
        let wrapped = views.filter(|(_, view)| view.is_some() && self.definition.is_prototype());
        wrapped.map(|(offered, _)| offered).filter(has_this).collect()
    }
}

impl fmt::Debug for Bean<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Bean").field(self.definition).finish()
    }
}
