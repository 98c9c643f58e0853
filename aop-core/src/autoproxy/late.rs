//! A chain for a method whose bean must be built before an aspect that may advise it, as when
//! two aspects each advise a dependency of the other.

use std::convert::Infallible;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock, Weak};

use crate::advice::chain::{Chain, Identity, Layer, Link, Origin};
use crate::advice::{Advice, AsyncInterceptor, AsyncInvocation, Interceptor, Invocation, Outcome};
use crate::meta::MethodSite;
use crate::meta::method::Launch;

pub(super) struct Late {
    /// The advice of the aspects that were built in time.
    pub interim: Arc<Chain>,
    settled: OnceLock<Settled>,
    was_called_early: AtomicBool,
}

enum Settled {
    Owned(Arc<Chain>),
    /// Owning it would close a cycle of proxies and aspects that nothing could free.
    HeldByContext(Weak<Chain>),
}

const CLOSED: &str =
    "cannot run: aspects that advise each other's dependencies end with their context";

impl Late {
    pub fn new(interim: Arc<Chain>) -> Arc<Self> {
        Arc::new(Self {
            interim,
            settled: OnceLock::new(),
            was_called_early: AtomicBool::new(false),
        })
    }

    /// A chain that runs whatever this one holds at the time of the call.
    pub fn stand_in(self: &Arc<Self>) -> Arc<Chain> {
        let site: &Arc<MethodSite> = &self.interim.site;
        let forward = Forward(Arc::clone(self));
        let mut advice = if site.method.is_async {
            Advice::intercept_async(forward)
        } else {
            Advice::intercept(forward)
        };
        advice.reads_arguments = site.method.launch != Launch::Lazy;
        let (aspect, name) = (String::new(), "auto-proxy".to_owned());
        let origin = Origin {
            label: name.clone(),
            aspect,
            name,
            order: None,
            pointcut: String::new(),
            source: site.source(),
        };
        let (bound, origin) = (Box::default(), Arc::new(origin));
        let link = Link {
            advice: Arc::new(advice),
            bound,
            site: Arc::clone(site),
            origin,
            serves: Vec::new(),
        };
        let layer = Layer { identity: Identity(self.clone()), links: vec![link] };
        Arc::new(Chain::new(Arc::clone(site), vec![layer]))
    }

    /// Returns whether a call has come before this.
    pub fn settle(&self, chain: &Arc<Chain>, would_close_cycle: bool) -> bool {
        self.settled.get_or_init(|| match would_close_cycle {
            true => Settled::HeldByContext(Arc::downgrade(chain)),
            false => Settled::Owned(Arc::clone(chain)),
        });
        self.was_called_early.load(Ordering::SeqCst)
    }

    fn current(&self) -> Option<Arc<Chain>> {
        match self.settled.get() {
            Some(Settled::Owned(chain)) => Some(Arc::clone(chain)),
            Some(Settled::HeldByContext(chain)) => chain.upgrade(),
            None => {
                self.was_called_early.store(true, Ordering::SeqCst);
                Some(Arc::clone(&self.interim))
            }
        }
    }
}

struct Forward(Arc<Late>);

impl Interceptor for Forward {
    type Error = Infallible;

    fn invoke(&self, call: &mut Invocation<'_>) -> Result<Outcome, Infallible> {
        Ok(match self.0.current() {
            Some(chain) => call.proceed_through(&chain),
            None => call.fail(CLOSED),
        })
    }
}

impl AsyncInterceptor for Forward {
    type Error = Infallible;

    async fn invoke(&self, call: &mut AsyncInvocation<'_>) -> Result<Outcome, Infallible> {
        Ok(match self.0.current() {
            Some(chain) => call.proceed_through(&chain).await,
            None => call.fail(CLOSED),
        })
    }
}
