//! The cache inside real transactions. The ledger's table is not in the database, so its rows
//! change at once: whatever shows an old balance came from the cache.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use aop_aspects::transactional::{Database, Propagation, TransactionAspect, Transactional};
use aop_aspects::{CacheAspect, CacheEvict};
use aop_core::prelude::*;
use async_trait::async_trait;
use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use sqlx::sqlite::SqlitePoolOptions;

use super::ledger::*;
use crate::support::Error;

on_both_backends!(
    changes_wait_for_the_commit_but_the_transaction_reads_past_them,
    a_rollback_discards_puts_evictions_and_fills,
    a_fill_waits_for_the_commit_and_holds_no_reader_up,
    only_the_last_put_to_a_key_counts,
    a_fill_is_dropped_if_the_key_was_evicted_since_the_transaction_began,
    a_savepoints_changes_count_only_if_it_is_released,
    a_put_around_its_own_transaction_is_stored,
    what_committed_on_its_own_is_evicted_though_the_caller_rolls_back,
);

type Work = BoxFuture<'static, Result<(), Error>>;

const REQUIRED: Transactional = Transactional::new().read_only();

#[advisable]
#[async_trait]
trait Boundary: Send + Sync {
    #[annotate(REQUIRED)]
    async fn required(&self, work: Work) -> Result<(), Error> {
        work.await
    }

    #[annotate(REQUIRED.propagation(Propagation::Nested))]
    async fn nested(&self, work: Work) -> Result<(), Error> {
        work.await
    }

    #[annotate(REQUIRED, CacheEvict::new("accounts").key(&["_id"]))]
    async fn evicting(&self, _id: u32, work: Work) -> Result<(), Error> {
        work.await
    }
}

impl Boundary for Table {}

fn transactions() -> TransactionAspect {
    let pool = SqlitePoolOptions::new().connect_lazy("sqlite::memory:").unwrap();
    TransactionAspect::new(Database::new(pool))
}

fn boundary_under(cache: Arc<CacheAspect>) -> Arc<dyn Boundary> {
    let factory = ProxyFactory::new(Table::default()).aspect(transactions());
    factory.shared_aspect(cache).build::<dyn Boundary>().unwrap()
}

fn boundary() -> Arc<dyn Boundary> {
    boundary_under(Arc::default())
}

/// Runs `call` in another task, and so outside the transaction.
async fn outside<T: Send + 'static>(
    call: impl Future<Output = Result<T, Error>> + Send + 'static,
) -> T {
    tokio::spawn(call).await.unwrap().unwrap()
}

async fn commit(work: impl Future<Output = Result<(), Error>> + Send + 'static) {
    boundary().required(work.boxed()).await.unwrap();
}

async fn roll_back(work: impl Future<Output = Result<(), Error>> + Send + 'static) {
    let failing = work.map(|done| done.and(Err("undo".into())));
    assert_eq!(boundary().required(failing.boxed()).await.unwrap_err().to_string(), "undo");
}

async fn changes_wait_for_the_commit_but_the_transaction_reads_past_them(backend: Backend) {
    let (_, near, far) = backend.ledgers();
    assert_eq!([far.read(1).await, far.read(3).await], [0, 0]);
    let other = far.clone();
    commit(async move {
        near.pay_in(5).await?;
        near.set(3, 7).await?;
        assert_eq!([near.read(1).await, near.read(3).await], [5, 7]);
        assert_eq!([outside(other.balance(1)).await, outside(other.balance(3)).await], [0, 0]);
        Ok(())
    })
    .await;
    assert_eq!([far.read(1).await, far.read(3).await], [5, 7]);
}

async fn a_rollback_discards_puts_evictions_and_fills(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    assert_eq!([far.read(1).await, far.read(3).await], [0, 0]);
    roll_back(async move {
        near.read(4).await;
        near.pay_in(5).await?;
        near.set(3, 7).await?;
        near.0.wipe().await
    })
    .await;
    (1..=4).for_each(|id| table.write(id, 9));
    assert_eq!([far.read(1).await, far.read(3).await, far.read(4).await], [0, 0, 9]);
}

async fn a_fill_waits_for_the_commit_and_holds_no_reader_up(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    let (inner, other) = (table.clone(), far.clone());
    commit(async move {
        assert_eq!([near.read(1).await, near.read(2).await], [0, 0]);
        outside(other.balance(2)).await;
        assert_eq!(inner.loads(), 3);
        Ok(())
    })
    .await;
    assert_eq!((far.read(1).await, table.loads()), (0, 3));
}

async fn only_the_last_put_to_a_key_counts(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    commit(async move {
        near.read(1).await;
        near.set(1, 5).await?;
        near.pay_in(1).await?;
        near.set(1, 7).await.map(drop)
    })
    .await;
    assert_eq!((far.read(1).await, table.loads()), (7, 1));
}

async fn a_fill_is_dropped_if_the_key_was_evicted_since_the_transaction_began(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    let (inner, other) = (table.clone(), far.clone());
    commit(async move {
        outside(other.pay_in(5)).await;
        // A snapshot from before that payment would still show this.
        inner.write(1, 0);
        assert_eq!(near.read(1).await, 0);
        inner.write(1, 5);
        Ok(())
    })
    .await;
    assert_eq!(far.read(1).await, 5);
}

async fn a_savepoints_changes_count_only_if_it_is_released(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    assert_eq!([far.read(1).await, far.read(2).await], [0, 0]);
    let (outer, inner) = (boundary(), table.clone());
    let savepoints = Arc::clone(&outer);
    let work = async move {
        savepoints.nested(near.set(1, 5).map(|_| Ok(())).boxed()).await?;
        savepoints.nested(near.set(2, 6).map(|_| Err("undo".into())).boxed()).await.unwrap_err();
        let reads = async move {
            assert_eq!([near.read(1).await, near.read(2).await], [5, 0]);
            assert_eq!(inner.loads(), 3);
            Ok(())
        };
        savepoints.nested(reads.boxed()).await
    };
    outer.required(work.boxed()).await.unwrap();
    assert_eq!(([far.read(1).await, far.read(2).await], table.loads()), ([5, 0], 3));
}

fn transactional_ledger(backend: &Backend, table: &Table, settings: Transactional) -> Node {
    let writes = transactions().apply(Pointcut::method_names(["set", "transfer"]), settings);
    let factory = ProxyFactory::new(table.clone()).aspect(backend.aspect()).aspect(writes);
    Node(factory.build::<dyn Ledger>().unwrap())
}

async fn a_put_around_its_own_transaction_is_stored(backend: Backend) {
    let table = Table::default();
    let ledger = transactional_ledger(&backend, &table, REQUIRED);
    ledger.set(1, 5).await.unwrap();
    assert_eq!((ledger.read(1).await, table.loads()), (5, 0));
}

async fn what_committed_on_its_own_is_evicted_though_the_caller_rolls_back(backend: Backend) {
    let table = Table::default();
    for (balance, propagation) in (1..).zip([Propagation::RequiresNew, Propagation::NotSupported]) {
        let pool = SqlitePoolOptions::new().connect_lazy("sqlite::memory:").unwrap();
        let aspect = TransactionAspect::new(Database::new(pool));
        let aspect = aspect.apply("execution(* transfer(..))", REQUIRED.propagation(propagation));
        let (aspect, cache) = (Arc::new(aspect), Arc::new(backend.aspect()));
        let factory = || {
            let factory = ProxyFactory::new(table.clone()).shared_aspect(Arc::clone(&aspect));
            factory.shared_aspect(Arc::clone(&cache)).allow_unmatched_advice()
        };
        let ledger = Node(factory().build::<dyn Ledger>().unwrap());
        assert_eq!(ledger.read(1).await, balance - 1);
        let work = ledger.pay_in(1).map(|_| Err("undo".into())).boxed();
        factory().build::<dyn Boundary>().unwrap().required(work).await.unwrap_err();
        assert_eq!(ledger.read(1).await, balance, "{propagation:?}");
    }
}

fn sharing_one_cache() -> (Table, Node, Arc<dyn Boundary>) {
    let (table, cache) = (Table::default(), Arc::new(CacheAspect::new()));
    let ledger = ProxyFactory::new(table.clone()).shared_aspect(Arc::clone(&cache));
    (table, Node(ledger.build::<dyn Ledger>().unwrap()), boundary_under(cache))
}

#[tokio::test]
async fn a_read_inside_an_evicting_method_gets_past_the_old_entry() {
    let (table, ledger, boundary) = sharing_one_cache();
    ledger.read(1).await;
    table.write(1, 5);
    let work = ledger.balance(1).map(|read| read.map(|balance| assert_eq!(balance, 5)));
    boundary.evicting(1, work.boxed()).await.unwrap();
}

#[tokio::test]
async fn an_eviction_follows_a_commit_that_outlives_its_cancelled_caller() {
    let (table, ledger, boundary) = sharing_one_cache();
    let has_worked = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&has_worked);
    let work = async move {
        flag.store(true, SeqCst);
        Ok(())
    };
    let mut call = boundary.evicting(1, work.boxed());
    std::future::poll_fn(|context| {
        assert!(call.poll_unpin(context).is_pending());
        if has_worked.load(SeqCst) { std::task::Poll::Ready(()) } else { std::task::Poll::Pending }
    })
    .await;
    drop(call);
    // The commit's task has not had a turn yet, so this read stores the balance from before it.
    assert_eq!(ledger.read(1).now_or_never(), Some(0));
    table.write(1, 5);
    ledger.comes_to_read(5).await;
}
