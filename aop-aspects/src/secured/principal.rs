use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use crate::task_scope::task_scope;

task_scope!(static CURRENT: Principal);

/// On whose behalf code runs. Cloning it is cheap.
///
/// It is in force inside [`scope`](Self::scope) or [`enter`](Self::enter) and nowhere else: a
/// task or thread that is spawned there starts with none.
#[derive(Clone, PartialEq, Eq)]
pub struct Principal(Arc<Identity>);

#[derive(Clone, PartialEq, Eq)]
struct Identity {
    name: String,
    roles: BTreeSet<String>,
}

impl Principal {
    /// A principal with no roles.
    pub fn new(name: impl Into<String>) -> Self {
        Self(Arc::new(Identity { name: name.into(), roles: BTreeSet::new() }))
    }

    /// Adds a role. Roles are compared exactly, case included.
    #[must_use]
    pub fn with_role(mut self, role: impl Into<String>) -> Self {
        Arc::make_mut(&mut self.0).roles.insert(role.into());
        self
    }

    /// The innermost principal in force.
    pub fn current() -> Option<Self> {
        CURRENT.current()
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Whether it has `role`.
    pub fn has_role(&self, role: &str) -> bool {
        self.0.roles.contains(role)
    }

    /// Its roles, sorted.
    pub fn roles(&self) -> impl Iterator<Item = &str> {
        self.0.roles.iter().map(String::as_str)
    }

    /// Runs `future` as this principal, on any executor.
    pub fn scope<F: Future>(self, future: F) -> impl Future<Output = F::Output> {
        CURRENT.scope(Some(self), future)
    }

    /// Runs `work` as this principal. A future that it returns runs later, and so without it.
    pub fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        CURRENT.enter(&mut Some(self), work)
    }
}

impl fmt::Debug for Principal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Identity { name, roles } = &*self.0;
        f.debug_struct("Principal").field("name", name).field("roles", roles).finish()
    }
}
