use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use aop_core::context::{BeanBuilder, BeanErrorKind, Scope, ScopeStore};
use aop_core::prelude::*;

use crate::support::{Trace, Tracked, assert_says, builder, refusal};

#[derive(Debug, Default)]
struct Counter(AtomicU32);

impl Counter {
    fn next(&self) -> u32 {
        self.0.fetch_add(1, Ordering::Relaxed) + 1
    }
}

fn counter(scope: &str) -> BeanBuilder<Counter> {
    BeanDefinition::factory(Counter::default).scope(scope)
}

fn with_counter(scope: &str) -> ApplicationContext {
    builder().register(counter(scope)).refresh().unwrap()
}

fn count(context: &ApplicationContext) -> u32 {
    context.get::<Counter>().unwrap().next()
}

#[test]
fn a_singleton_is_shared_and_a_prototype_is_fresh() {
    let (singleton, prototype) = (with_counter("singleton"), with_counter("prototype"));
    assert_eq!([count(&singleton), count(&singleton)], [1, 2]);
    assert_eq!([count(&prototype), count(&prototype)], [1, 1]);
}

#[test]
fn each_injection_and_each_get_of_a_provider_has_its_own_prototype_but_a_lazy_keeps_one() {
    #[component]
    struct Holder(
        #[autowired] Arc<Counter>,
        #[autowired] Arc<Counter>,
        #[autowired] Provider<Counter>,
        #[autowired] Lazy<Counter>,
    );

    let context = builder().register(counter("prototype")).import::<Holder>().refresh().unwrap();
    let holder = context.get::<Holder>().unwrap();
    assert_eq!([holder.0.next(), holder.1.next()], [1, 1]);
    assert_eq!([(); 2].map(|()| holder.2.get().unwrap().next()), [1, 1]);
    assert_eq!([(); 2].map(|()| holder.3.get().unwrap().next()), [1, 2]);
}

#[test]
fn a_thread_has_its_own_bean_until_it_ends() {
    let trace = Trace::default();
    let context = builder().register(trace.closing("c", counter("thread"))).refresh().unwrap();
    assert_eq!([count(&context), count(&context)], [1, 2]);
    let shared = context.clone();
    assert_eq!(std::thread::spawn(move || count(&shared)).join().unwrap(), 1);
    assert_eq!(trace.take(), ["destroy c"]);
    context.close().unwrap();
    assert_eq!(trace.take(), ["destroy c"]);
}

#[test]
fn the_innermost_request_counts_and_none_is_open_outside() {
    let context = with_counter("request");
    let request = ScopeStore::request();
    request.enter(|| {
        assert_eq!(count(&context), 1);
        assert_eq!(ScopeStore::request().enter(|| count(&context)), 1);
        assert_eq!(count(&context), 2);
    });
    assert_eq!(context.get::<Counter>().unwrap_err().kind(), BeanErrorKind::OutOfScope);
    request.close().unwrap();
    let closed = request.enter(|| context.get::<Counter>());
    assert_eq!(closed.unwrap_err().kind(), BeanErrorKind::OutOfScope);
}

#[test]
fn a_panic_leaves_the_scope() {
    let request = ScopeStore::request();
    let enter = std::panic::AssertUnwindSafe(|| request.enter(|| panic!("in a handler")));
    assert!(std::panic::catch_unwind(enter).is_err());
    assert!(ScopeStore::current("request").is_none());
}

#[test]
fn one_store_keeps_two_contexts_apart() {
    let (one, other) = (with_counter("request"), with_counter("request"));
    let counts = ScopeStore::request().enter(|| [count(&one), count(&other), count(&one)]);
    assert_eq!(counts, [1, 1, 2]);
}

#[test]
fn a_session_outlasts_its_requests_and_may_be_injected_into_them() {
    #[component(scope = "request")]
    struct Page(#[autowired] Arc<Counter>);

    let context = builder().register(counter("session")).import::<Page>().refresh().unwrap();
    let view = || ScopeStore::request().enter(|| context.get::<Page>().unwrap().0.next());
    let session = ScopeStore::session();
    assert_eq!([session.enter(view), session.enter(view)], [1, 2]);
    assert_eq!(ScopeStore::session().enter(view), 1);
}

#[test]
fn a_request_follows_its_future_from_thread_to_thread() {
    let context = with_counter("request");
    let mut future = Box::pin(ScopeStore::request().wrap(std::future::poll_fn(|_| {
        let count = count(&context);
        if count == 3 { std::task::Poll::Ready(count) } else { std::task::Poll::Pending }
    })));
    let polls = [(); 3].map(|()| {
        let poll =
            || future.as_mut().poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
        std::thread::scope(|threads| threads.spawn(poll).join().unwrap()).is_ready()
    });
    assert_eq!(polls, [false, false, true]);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn concurrent_requests_never_share_a_bean() {
    #[component]
    struct Handler(#[autowired] Provider<Counter>);

    let context = builder().register(counter("request")).import::<Handler>().refresh().unwrap();
    let mut requests = tokio::task::JoinSet::new();
    for _ in 0..64 {
        let handler = context.get::<Handler>().unwrap();
        requests.spawn(ScopeStore::request().wrap(async move {
            for _ in 0..9 {
                handler.0.get().unwrap().next();
                tokio::task::yield_now().await;
            }
            handler.0.get().unwrap().next()
        }));
    }
    assert_eq!(requests.join_all().await, [10; 64]);
}

#[test]
fn scoped_beans_are_destroyed_once_dependents_first_however_the_scope_ends() {
    let ends: [fn(ScopeStore, ApplicationContext); 3] = [
        |request, _context| request.close().unwrap(),
        |request, _context| drop(request),
        |_request, context| context.close().unwrap(),
    ];
    for end in ends {
        let trace = Trace::default();
        let user = BeanDefinition::factory(|trace: Arc<Trace>, _: Arc<Counter>| {
            Tracked("user", Trace::clone(&trace))
        });
        let context = (trace.builder().register(trace.closing("user", user.scope("request"))))
            .register(trace.closing("counter", counter("request")))
            .refresh()
            .unwrap();
        let request = ScopeStore::request();
        request.enter(|| context.get::<Tracked>()).unwrap();
        end(request, context);
        assert_eq!(trace.take(), ["destroy user", "drop user", "destroy counter"]);
    }
}

#[test]
fn a_user_can_add_a_scope() {
    struct Tenant([ScopeStore; 2], Arc<AtomicU32>);

    impl Scope for Tenant {
        fn current(&self) -> Option<ScopeStore> {
            self.0.get(self.1.load(Ordering::Relaxed) as usize).cloned()
        }
    }

    let tenant = Arc::new(AtomicU32::new(0));
    let scope = Tenant([(); 2].map(|()| ScopeStore::new("tenant")), Arc::clone(&tenant));
    let context = builder().scope("tenant", scope).register(counter("tenant")).refresh().unwrap();
    let counts = [0, 1, 0].map(|next| {
        tenant.store(next, Ordering::Relaxed);
        count(&context)
    });
    assert_eq!(counts, [1, 1, 2]);
}

#[test]
fn a_longer_lived_bean_cannot_keep_a_shorter_lived_one() {
    let direct = || BeanDefinition::factory(|_: Arc<Counter>| 0_u8);
    let lazily = BeanDefinition::factory(|_: Lazy<Counter>| 0_u8);
    for holder in [direct(), direct().scope("session"), direct().scope("thread"), lazily] {
        let text = refusal(builder().register(counter("request")).register(holder));
        assert_says(text, "Provider<Counter>");
    }
}
