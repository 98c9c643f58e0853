//! The shape of reqwest-middleware's `Middleware`: `async_trait` under `cfg_attr`, and closures.

use std::pin::Pin;

use aop_core::prelude::*;

use crate::support::Calls;

type Reply<'a> = Pin<Box<dyn Future<Output = Result<String, ()>> + Send + 'a>>;

#[derive(Clone, Copy)]
struct Rest<'a>(&'a str);

#[advisable]
#[cfg_attr(not(target_arch = "wasm32"), async_trait::async_trait)]
#[cfg_attr(target_arch = "wasm32", async_trait::async_trait(?Send))]
trait Filter: 'static + Send + Sync {
    async fn pass(&self, text: String, notes: &mut Vec<u8>, rest: Rest<'_>) -> Result<String, ()>;
}

#[async_trait::async_trait]
impl<F> Filter for F
where
    F: Send + Sync + 'static + for<'a> Fn(String, &'a mut Vec<u8>, Rest<'a>) -> Reply<'a>,
{
    async fn pass(&self, text: String, notes: &mut Vec<u8>, rest: Rest<'_>) -> Result<String, ()> {
        self(text, notes, rest).await
    }
}

fn append<'a>(text: String, notes: &'a mut Vec<u8>, rest: Rest<'a>) -> Reply<'a> {
    notes.push(1);
    Box::pin(async move { Ok(text + rest.0) })
}

#[tokio::test]
async fn a_middleware_is_advised() {
    let (calls, mut notes) = (Calls::new(), Vec::new());
    let filter = calls.watch(append).build::<dyn Filter>().unwrap();
    assert_eq!(filter.pass("a".into(), &mut notes, Rest("b")).await.unwrap(), "ab");
    assert_eq!(notes, [1]);
    assert_eq!(calls.names(), ["pass"]);
}
