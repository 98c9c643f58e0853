use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::{Annotations, BeanInfo, MethodInfo, Source, TraitInfo, TypeInfo};

/// One method of one bean: what a pointcut matches, and the part of a join point that is the
/// same in every call. It prints as `bean.method`.
#[derive(Clone)]
pub struct MethodSite {
    pub(crate) bean: Arc<BeanInfo>,
    pub(crate) declaring: Arc<TraitInfo>,
    pub(crate) method: Arc<MethodInfo>,
    annotations: Annotations,
}

impl MethodSite {
    /// Every method that a call can reach through the bean's proxies.
    pub(crate) fn all_of(bean: &Arc<BeanInfo>) -> Vec<Self> {
        let mut sites =
            Vec::with_capacity(bean.target.proxied.iter().map(|it| it.methods.len()).sum());
        for declaring in &bean.target.proxied {
            for method in &declaring.methods {
                let on_impl = bean.target.impl_method(declaring.type_info, method.name);
                let mut annotations =
                    Annotations(on_impl.map(|m| m.annotations.clone()).unwrap_or_default());
                annotations.inherit(&method.annotations.0);
                sites.push(Self {
                    bean: Arc::clone(bean),
                    declaring: Arc::clone(declaring),
                    method: Arc::clone(method),
                    annotations,
                });
            }
        }
        sites
    }

    /// The bean's name.
    pub fn bean_name(&self) -> &str {
        &self.bean.name
    }

    /// The method's name.
    pub fn method_name(&self) -> &'static str {
        self.method.name
    }

    /// The method's signature.
    pub fn method(&self) -> &MethodInfo {
        &self.method
    }

    /// The implementing type.
    pub fn target_type(&self) -> TypeInfo {
        self.bean.target.type_info
    }

    /// The trait that declares the method, as `dyn Trait`.
    pub fn trait_type(&self) -> TypeInfo {
        self.declaring.type_info
    }

    /// The annotations on the method: the `impl`'s, then those of the trait's that they leave.
    pub fn annotations(&self) -> &Annotations {
        &self.annotations
    }

    /// The annotations on the implementing type, its `impl` blocks and its traits.
    pub fn type_annotations(&self) -> &Annotations {
        &self.bean.target.annotations
    }

    /// The nearest annotation of type `A`: on the method, or else on the type.
    pub fn annotation<A: Any>(&self) -> Option<&A> {
        self.annotations.get().or_else(|| self.type_annotations().get())
    }

    /// Where the method is implemented or, failing a record of that, declared.
    pub(crate) fn source(&self) -> Source {
        let on_impl = self.bean.target.impl_method(self.declaring.type_info, self.method.name);
        on_impl.map_or(self.method.source, |method| method.source)
    }
}

impl fmt::Display for MethodSite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.bean.name, self.method.name)
    }
}

impl fmt::Debug for MethodSite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.bean.name, self.method)
    }
}
