//! A cached bean over a table in memory, whose calls a test can hold or fail.

use std::collections::{HashMap, VecDeque};
use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use aop_aspects::{CacheAspect, CacheEvict, CachePut, Cacheable, RedisCache};
use aop_core::prelude::*;
use async_trait::async_trait;
use tokio::sync::oneshot;
use tokio::task::JoinHandle;

use crate::support::Error;

#[advisable]
#[async_trait]
pub trait Ledger: Send + Sync {
    #[annotate(Cacheable::new("accounts"))]
    async fn balance(&self, id: u32) -> Result<i64, Error>;

    #[annotate(Cacheable::new("accounts"))]
    async fn statement(&self, id: &u32) -> Result<String, Error>;

    #[annotate(CachePut::new("accounts").key(&["id"]))]
    async fn set(&self, balance: i64, id: u32) -> Result<i64, Error>;

    #[annotate(CacheEvict::new("accounts").each_key(&["from", "to"]))]
    async fn transfer(&self, from: u32, to: u32, amount: i64) -> Result<(), Error>;

    #[annotate(CacheEvict::new("accounts").all_entries().even_on_error())]
    async fn wipe(&self) -> Result<(), Error>;
}

/// What a call does once it has read or written the table.
pub enum Twist {
    Fail,
    Panic,
    Hold { reached: oneshot::Sender<()>, released: oneshot::Receiver<()> },
}

#[derive(Clone, Default)]
pub struct Table {
    rows: Arc<Mutex<HashMap<u32, i64>>>,
    loads: Arc<AtomicUsize>,
    twists: Arc<Mutex<VecDeque<Twist>>>,
}

impl Table {
    pub fn loads(&self) -> usize {
        self.loads.load(SeqCst)
    }

    /// Changes a row behind the cache's back.
    pub fn write(&self, id: u32, balance: i64) {
        self.rows.lock().unwrap().insert(id, balance);
    }

    pub fn twist(&self, twist: Twist) {
        self.twists.lock().unwrap().push_back(twist);
    }

    /// Spawns `call`, and holds it just after it has used the table.
    pub async fn hold<T: Send + 'static>(
        &self,
        call: impl Future<Output = Result<T, Error>> + Send + 'static,
    ) -> Held<T> {
        let ((reached, has_reached), (release, released)) =
            (oneshot::channel(), oneshot::channel());
        self.twist(Twist::Hold { reached, released });
        let task = tokio::spawn(call);
        has_reached.await.unwrap();
        Held { task, release }
    }

    fn read(&self, id: u32) -> i64 {
        self.rows.lock().unwrap().get(&id).copied().unwrap_or(0)
    }

    async fn end<T>(&self, value: T) -> Result<T, Error> {
        loop {
            let twist = self.twists.lock().unwrap().pop_front();
            match twist {
                None => return Ok(value),
                Some(Twist::Fail) => return Err("the table is down".into()),
                Some(Twist::Panic) => panic!("on purpose"),
                Some(Twist::Hold { reached, released }) => {
                    reached.send(()).unwrap();
                    released.await?;
                }
            }
        }
    }
}

pub struct Held<T> {
    task: JoinHandle<Result<T, Error>>,
    release: oneshot::Sender<()>,
}

impl<T> Held<T> {
    /// `None` if the call fails or panics.
    pub async fn release(self) -> Option<T> {
        self.release.send(()).unwrap();
        self.task.await.ok()?.ok()
    }

    pub async fn cancel(self) {
        self.task.abort();
        assert!(self.task.await.is_err_and(|error| error.is_cancelled()));
    }
}

#[async_trait]
impl Ledger for Table {
    async fn balance(&self, id: u32) -> Result<i64, Error> {
        self.loads.fetch_add(1, SeqCst);
        self.end(self.read(id)).await
    }

    async fn statement(&self, id: &u32) -> Result<String, Error> {
        Ok(format!("{} left", self.balance(*id).await?))
    }

    async fn set(&self, balance: i64, id: u32) -> Result<i64, Error> {
        self.write(id, balance);
        self.end(balance).await
    }

    async fn transfer(&self, from: u32, to: u32, amount: i64) -> Result<(), Error> {
        self.write(from, self.read(from) - amount);
        self.write(to, self.read(to) + amount);
        self.end(()).await
    }

    async fn wipe(&self) -> Result<(), Error> {
        self.rows.lock().unwrap().clear();
        self.end(()).await
    }
}

pub enum Backend {
    Memory,
    Redis(Box<RedisCache>),
}

pub fn redis_url() -> String {
    std::env::var("AOP_TEST_REDIS_URL").expect("AOP_TEST_REDIS_URL should name a Redis server")
}

pub fn unique_prefix() -> String {
    format!("test-{:x}", RandomState::new().hash_one(0))
}

/// So long that a busy machine cannot make a test's Redis look down, or its lease run out.
pub const AMPLE: Duration = Duration::from_secs(60);

pub fn open_redis(url: &str, prefix: &str) -> RedisCache {
    RedisCache::open(url).unwrap().prefix(prefix).timeout(AMPLE).lease(10 * AMPLE)
}

impl Backend {
    pub fn redis() -> Self {
        Self::Redis(Box::new(open_redis(&redis_url(), &unique_prefix())))
    }

    pub fn aspect(&self) -> CacheAspect {
        match self {
            Self::Memory => CacheAspect::new(),
            Self::Redis(redis) => CacheAspect::redis(RedisCache::clone(redis)),
        }
    }

    /// Two ways to one cache. On Redis they share nothing but the server, as two processes would.
    pub fn ledgers(&self) -> (Table, Node, Node) {
        let table = Table::default();
        let near = Node::new(&table, self.aspect());
        let far = match self {
            Self::Memory => near.clone(),
            Self::Redis(_) => Node::new(&table, self.aspect()),
        };
        (table, near, far)
    }
}

/// A cached ledger whose futures own it, so that they can be spawned.
#[derive(Clone)]
pub struct Node(pub Arc<dyn Ledger>);

impl Node {
    pub fn new(table: &Table, aspect: CacheAspect) -> Self {
        Self(ProxyFactory::new(table.clone()).aspect(aspect).build::<dyn Ledger>().unwrap())
    }

    pub async fn read(&self, id: u32) -> i64 {
        self.0.balance(id).await.unwrap()
    }

    pub fn balance(&self, id: u32) -> impl Future<Output = Result<i64, Error>> + use<> {
        let ledger = Arc::clone(&self.0);
        async move { ledger.balance(id).await }
    }

    pub fn set(&self, id: u32, to: i64) -> impl Future<Output = Result<i64, Error>> + use<> {
        let ledger = Arc::clone(&self.0);
        async move { ledger.set(to, id).await }
    }

    /// Moves `amount` from account 2 to account 1.
    pub fn pay_in(&self, amount: i64) -> impl Future<Output = Result<(), Error>> + use<> {
        let ledger = Arc::clone(&self.0);
        async move { ledger.transfer(2, 1, amount).await }
    }

    /// Reads until something in the background has made account 1 hold `balance`.
    pub async fn comes_to_read(&self, balance: i64) {
        eventually(async || self.read(1).await == balance).await;
    }
}

pub async fn eventually(mut holds: impl AsyncFnMut() -> bool) {
    let polling = async {
        while !holds().await {
            tokio::time::sleep(Duration::from_millis(2)).await;
        }
    };
    tokio::time::timeout(AMPLE, polling).await.expect("it never came true");
}
