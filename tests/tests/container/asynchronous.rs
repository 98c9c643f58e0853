use std::convert::Infallible;
use std::sync::Arc;
use std::task::{Context, Waker};

use aop_core::context::{BeanBuilder, BeanErrorKind, ScopeStore};
use aop_core::prelude::*;
use tokio::task::yield_now;

use crate::support::{Trace, assert_says, builder, refusal};

struct Connection(Arc<Trace>);

#[component]
impl Connection {
    #[pre_destroy]
    async fn close(&self) {
        yield_now().await;
        self.0.push("close");
    }
}

async fn open(trace: Arc<Trace>) -> std::io::Result<Connection> {
    yield_now().await;
    trace.push("open");
    Ok(Connection(trace))
}

fn connection() -> BeanBuilder<Connection> {
    BeanDefinition::async_factory(open)
}

#[configuration]
struct Network;

#[configuration]
impl Network {
    #[bean]
    async fn connection(&self, trace: Arc<Trace>) -> std::io::Result<Connection> {
        open(trace).await
    }
}

#[component]
struct Session(Arc<Connection>);

#[component]
impl Session {
    #[autowired]
    async fn new(connection: Arc<Connection>) -> Self {
        yield_now().await;
        Self(connection)
    }

    #[post_construct]
    async fn log_in(&self) -> std::io::Result<()> {
        yield_now().await;
        self.0.0.push("log in");
        Ok(())
    }
}

#[tokio::test]
async fn an_async_factory_opens_a_resource_and_an_async_hook_closes_it() {
    let trace = Trace::default();
    let builder = trace.builder().import::<Session>().import::<Network>();
    let context = tokio::spawn(builder.refresh_async()).await.unwrap().unwrap();
    assert!(context.get::<Session>().is_ok());
    tokio::spawn(context.close_async()).await.unwrap().unwrap();
    assert_eq!(trace.take(), ["open", "log in", "close"]);
}

#[tokio::test]
async fn the_sync_calls_refuse_and_do_nothing() {
    let trace = Trace::default();
    assert_says(refusal(trace.builder().import::<Network>()), "use `refresh_async().await`");
    let context = trace.builder().register(connection().lazy()).refresh().unwrap();
    assert_eq!(context.get::<Connection>().err().unwrap().kind(), BeanErrorKind::NeedsAsync);
    assert!(trace.take().is_empty());

    context.get_async::<Connection>().await.unwrap();
    assert_says(context.clone().close().unwrap_err(), "use `close_async().await`");
    assert!(context.get::<Connection>().is_ok());
    context.close_async().await.unwrap();
    assert_eq!(trace.take(), ["open", "close"]);
}

#[tokio::test]
async fn a_failed_async_refresh_awaits_the_hooks_of_what_it_built() {
    async fn explode(_: Arc<Connection>) -> Result<u8, Infallible> {
        yield_now().await;
        panic!("midway")
    }

    let trace = Trace::default();
    let builder =
        trace.builder().import::<Network>().register(BeanDefinition::async_factory(explode));
    assert_says(builder.refresh_async().await.unwrap_err(), "it panicked: midway");
    assert_eq!(trace.take(), ["open", "close"]);
}

#[tokio::test]
async fn tasks_on_one_thread_build_a_lazy_bean_once() {
    let trace = Trace::default();
    let context = trace.builder().register(connection().lazy()).refresh().unwrap();
    let tasks = (0..16).map(|_| {
        let context = context.clone();
        async move { context.get_async::<Connection>().await.unwrap() }
    });
    let beans = tasks.collect::<tokio::task::JoinSet<_>>().join_all().await;
    assert!(beans.iter().all(|bean| Arc::ptr_eq(bean, &beans[0])));
    assert_eq!(trace.take(), ["open"]);
}

#[tokio::test]
async fn a_suspended_build_refuses_a_sync_caller_and_a_cancelled_one_frees_the_bean() {
    let user = BeanDefinition::factory(|_: Arc<Connection>| 1_u8).lazy();
    let builder = Trace::default().builder().register(connection().lazy()).register(user);
    let context = builder.refresh().unwrap();
    let mut suspended = Box::pin(context.get_async::<u8>());
    assert!(suspended.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
    assert_says(context.get::<u8>().unwrap_err(), "an async task is still building");
    drop(suspended);
    assert_eq!(*context.get_async::<u8>().await.unwrap(), 1);
}

#[tokio::test]
async fn a_constructor_may_fetch_two_beans_at_once_that_share_a_third() {
    async fn both(left: Lazy<u8>, right: Lazy<u16>) -> Result<u32, aop_core::BeanError> {
        let (left, right) = tokio::try_join!(left.get_async(), right.get_async())?;
        Ok(u32::from(*left) + u32::from(*right))
    }

    let context = (Trace::default().builder().register(connection().lazy()))
        .register(BeanDefinition::factory(|_: Arc<Connection>| 1_u8).lazy())
        .register(BeanDefinition::factory(|_: Arc<Connection>| 2_u16).lazy())
        .register(BeanDefinition::async_factory(both))
        .refresh_async();
    assert_eq!(*context.await.unwrap().get::<u32>().unwrap(), 3);
}

#[tokio::test]
async fn a_request_closes_its_async_beans() {
    let trace = Trace::default();
    let context = trace.builder().register(connection().scope("request")).refresh().unwrap();
    let request = ScopeStore::request();
    request.wrap(context.get_async::<Connection>()).await.unwrap();
    assert_says(request.close().unwrap_err(), "close_async");
    request.close_async().await.unwrap();
    assert_eq!(trace.take(), ["open", "close"]);
}

#[test]
fn a_cancelled_refresh_destroys_what_it_had_finished() {
    let trace = Trace::default();
    let never = BeanDefinition::async_factory(std::future::pending::<Result<u16, Infallible>>);
    let done = trace.closing("done", BeanDefinition::instance(1_u8));
    let mut refresh = Box::pin(builder().register(done).register(never).refresh_async());
    assert!(refresh.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
    drop(refresh);
    assert_eq!(trace.take(), ["destroy done"]);
}

#[tokio::test]
async fn an_async_trait_impl_is_offered_with_the_attributes_in_either_order() {
    #[async_trait::async_trait]
    trait Ping: Send + Sync {
        async fn ping(&self) -> u8;
    }

    #[component]
    struct Above;

    #[component]
    #[async_trait::async_trait]
    impl Ping for Above {
        async fn ping(&self) -> u8 {
            1
        }
    }

    #[component]
    struct Below;

    #[async_trait::async_trait]
    #[component]
    impl Ping for Below {
        async fn ping(&self) -> u8 {
            2
        }
    }

    let context = builder().import::<Above>().import::<Below>().refresh().unwrap();
    let all = context.get_all::<dyn Ping>().unwrap();
    assert_eq!((all[0].ping().await, all[1].ping().await), (1, 2));
}
