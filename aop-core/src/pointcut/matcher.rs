use crate::meta::MethodSite;

/// A rule of your own for choosing methods; see [`Pointcut::matching`](super::Pointcut::matching).
///
/// It is asked while proxies are made, perhaps more than once for a method, and never in a call.
pub trait Matcher: Send + Sync + 'static {
    /// Whether the method is chosen.
    fn matches(&self, site: &MethodSite) -> bool;
}

impl<F: Fn(&MethodSite) -> bool + Send + Sync + 'static> Matcher for F {
    fn matches(&self, site: &MethodSite) -> bool {
        self(site)
    }
}
