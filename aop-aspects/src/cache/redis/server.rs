//! The connection: made on demand, bounded in time, and made anew after any failure.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use redis::aio::MultiplexedConnection;
use redis::{AsyncConnectionConfig, FromRedisValue, RedisResult, Script, ScriptInvocation};
use tokio::runtime::Handle;
use tokio::sync::OnceCell;
use tokio::time::Instant;

use crate::cache::lock;
use crate::cache::store::Completion;

pub(super) type Request = ScriptInvocation<'static>;

pub(super) static SCRIPT: LazyLock<Script> =
    LazyLock::new(|| Script::new(include_str!("cache.lua")));

pub(super) struct Server {
    client: redis::Client,
    pub timeout: Duration,
    connection: Mutex<Arc<OnceCell<MultiplexedConnection>>>,
    /// When the latest request failed, if it did.
    failed_at: Mutex<Option<Instant>>,
}

impl Server {
    pub fn new(client: redis::Client, timeout: Duration) -> Self {
        Self { client, timeout, connection: Mutex::default(), failed_at: Mutex::default() }
    }

    /// Whether it has failed so lately that a read should not spend time on it.
    pub fn is_resting(&self) -> bool {
        lock(&self.failed_at).is_some_and(|at| at.elapsed() < self.timeout)
    }

    /// Warns of a failure, with its `consequence`.
    pub async fn send<T: FromRedisValue>(&self, request: &Request, consequence: &str) -> Option<T> {
        let answer = self.send_twice(request).await;
        *lock(&self.failed_at) = answer.is_err().then(Instant::now);
        answer.inspect_err(|error| tracing::warn!(%error, "Redis failed, so {consequence}")).ok()
    }

    /// A connection that the server has closed shows it only when used, so a second try is due.
    async fn send_twice<T: FromRedisValue>(&self, request: &Request) -> Result<T, String> {
        if Handle::try_current().is_err() {
            return Err("there is no tokio runtime".to_owned());
        }
        let mut may_try_again = true;
        loop {
            let cell = Arc::clone(&lock(&self.connection));
            may_try_again &= cell.initialized();
            let answer = tokio::time::timeout(self.timeout, self.send_on(&cell, request)).await;
            let error = match answer {
                Ok(Ok(answer)) => return Ok(answer),
                Ok(Err(error)) => Some(error),
                Err(_) => None,
            };
            let mut current = lock(&self.connection);
            if Arc::ptr_eq(&current, &cell) {
                *current = Arc::default();
            }
            match error {
                Some(error) if may_try_again && error.is_io_error() => may_try_again = false,
                Some(error) => return Err(error.to_string()),
                None => return Err(format!("no answer in {:?}", self.timeout)),
            }
        }
    }

    async fn send_on<T: FromRedisValue>(
        &self,
        cell: &OnceCell<MultiplexedConnection>,
        request: &Request,
    ) -> RedisResult<T> {
        let untimed =
            AsyncConnectionConfig::new().set_connection_timeout(None).set_response_timeout(None);
        let connect = || self.client.get_multiplexed_async_connection_with_config(&untimed);
        let mut connection = cell.get_or_try_init(connect).await?.clone();
        request.invoke_async(&mut connection).await
    }
}

/// A text that no other request, of any process, has.
pub(super) fn new_token() -> String {
    static PROCESS: LazyLock<u64> = LazyLock::new(|| RandomState::new().hash_one(0));
    static COUNT: AtomicU64 = AtomicU64::new(0);
    format!("{:016x}-{:x}", *PROCESS, COUNT.fetch_add(1, Ordering::Relaxed))
}

/// Runs `work` in a task of its own, where the caller's cancellation cannot stop it.
pub(super) fn detach(work: impl Future<Output = ()> + Send + 'static) -> Completion {
    let task = Handle::try_current().ok()?.spawn(work);
    Some(Box::pin(async move { drop(task.await) }))
}
