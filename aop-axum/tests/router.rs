//! The layer and the extractor, through a real router.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use aop_aspects::{AccessDenied, Secured, SecurityAspect};
use aop_axum::{Bean, BeanRejection, ContextLayer, Principal};
use aop_core::prelude::*;
use axum::body::{Body, to_bytes};
use axum::http::{Request, request::Parts};
use axum::{Extension, Router, routing::get};
use tokio::sync::{Barrier, Notify};
use tower::ServiceExt;

#[advisable]
trait Vault: Send + Sync {
    #[annotate(Secured::role("teller"))]
    fn open(&self) -> Result<String, AccessDenied>;
}

#[component]
struct Steel;

#[component]
impl Vault for Steel {
    fn open(&self) -> Result<String, AccessDenied> {
        Ok(format!("opened for {}", Principal::current().unwrap().name()))
    }
}

#[component]
struct Tally {
    visits: AtomicU32,
    departures: AtomicU32,
    arrival: Notify,
    departure: Notify,
}

#[component(scope = "request")]
struct Visit {
    #[autowired]
    tally: Arc<Tally>,
    number: AtomicU32,
}

#[component]
impl Visit {
    #[post_construct]
    async fn arrive(&self) {
        self.number.store(self.tally.visits.fetch_add(1, Ordering::SeqCst), Ordering::SeqCst);
        self.tally.arrival.notify_one();
    }

    #[pre_destroy]
    async fn depart(&self) {
        tokio::task::yield_now().await;
        self.tally.departures.fetch_add(1, Ordering::SeqCst);
        self.tally.departure.notify_one();
    }
}

fn context() -> ApplicationContext {
    let builder = ApplicationContext::builder().scan(module_path!());
    builder.aspect(SecurityAspect::new()).refresh().unwrap()
}

fn teller_in_header(request: &Parts) -> Option<Principal> {
    Some(Principal::new(request.headers.get("teller")?.to_str().ok()?).with_role("teller"))
}

async fn open(vault: Bean<dyn Vault>) -> String {
    vault.open().unwrap_or_else(|denied| denied.to_string())
}

async fn ask(app: Router, teller: Option<&str>) -> (u16, String) {
    let request = teller.into_iter().fold(Request::get("/"), |it, name| it.header("teller", name));
    let response = app.oneshot(request.body(Body::empty()).unwrap()).await.unwrap();
    let status = response.status().as_u16();
    let body = to_bytes(response.into_body(), usize::MAX).await.unwrap();
    (status, String::from_utf8(body.into()).unwrap())
}

#[tokio::test]
async fn a_handler_gets_the_advised_bean_and_the_principal_ends_with_its_request() {
    let layer = ContextLayer::new(context()).principal(teller_in_header);
    let app = Router::new().route("/", get(open)).layer(layer);
    assert_eq!(ask(app.clone(), Some("desk-1")).await.1, "opened for desk-1");
    assert!(ask(app, None).await.1.ends_with("there is no principal"));
}

#[tokio::test]
async fn by_default_the_principal_comes_from_an_outer_middleware() {
    let app = Router::new().route("/", get(open)).layer(ContextLayer::new(context()));
    let app = app.layer(Extension(Principal::new("desk-2").with_role("teller")));
    assert_eq!(ask(app, None).await.1, "opened for desk-2");
}

#[tokio::test]
async fn interleaved_requests_keep_their_own_scope_and_principal() {
    let (context, both_are_in) = (context(), Arc::new(Barrier::new(2)));
    let handler = async move |Bean(early): Bean<Visit>, context: Extension<ApplicationContext>| {
        both_are_in.wait().await;
        assert!(Arc::ptr_eq(&early, &context.get::<Visit>().unwrap()));
        format!("{} {:?}", Principal::current().unwrap().name(), early.number)
    };
    let layer = ContextLayer::new(context.clone()).principal(teller_in_header);
    let app = Router::new().route("/", get(handler)).layer(layer);

    let (one, other) = tokio::join!(biased; ask(app.clone(), Some("a")), ask(app, Some("b")));
    assert_eq!([one.1, other.1], ["a 0", "b 1"]);
    assert_eq!(context.get::<Tally>().unwrap().departures.load(Ordering::SeqCst), 2);
}

#[tokio::test]
async fn a_dropped_request_still_runs_its_async_hooks() {
    let context = context();
    let tally = context.get::<Tally>().unwrap();
    let hang = async |_: Bean<Visit>| std::future::pending::<()>().await;
    let app = Router::new().route("/", get(hang)).layer(ContextLayer::new(context));
    tokio::select! {
        answer = ask(app, None) => panic!("{answer:?}"),
        () = tally.arrival.notified() => {}
    }
    tally.departure.notified().await;
    assert_eq!(tally.departures.load(Ordering::SeqCst), 1);
}

#[tokio::test]
async fn a_missing_bean_is_a_500_that_tells_the_client_nothing_of_the_code() {
    let app = Router::new().route("/", get(async |_: Bean<String>| ()));
    let (status, body) = ask(app.layer(ContextLayer::new(context())), None).await;
    assert_eq!(status, 500);
    assert_eq!(body, "the handler's bean is not available; the server's log says why");
}

#[tokio::test]
async fn a_route_without_the_layer_is_told_to_add_it() {
    let handler = async |bean: Result<Bean<Tally>, BeanRejection>| bean.unwrap_err().to_string();
    let (_, body) = ask(Router::new().route("/", get(handler)), None).await;
    assert!(body.contains("ContextLayer::new"), "{body}");
}
