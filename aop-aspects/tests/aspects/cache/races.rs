//! Loads and writes that overlap.

use std::sync::Barrier;
use std::sync::atomic::{AtomicI64, Ordering::SeqCst};
use std::time::Duration;

use futures_util::future::join_all;
use tokio::task::JoinHandle;

use super::ledger::*;
use crate::support::Error;

on_both_backends!(
    a_stampede_shares_one_load,
    one_waiter_takes_over_from_a_loader_that_is_cancelled_panics_or_fails,
    waiters_stop_queueing_behind_loads_that_keep_failing,
    a_load_that_overlaps_an_eviction_is_neither_joined_nor_stored,
    a_load_that_overlaps_an_emptying_is_not_stored,
    a_load_that_overlaps_a_put_does_not_overwrite_it,
    the_slower_of_two_puts_does_not_leave_its_older_value,
);

/// Readers of account 1, who have had the chance to find a load under way.
async fn crowd(nodes: [&Node; 2]) -> Vec<JoinHandle<Result<i64, Error>>> {
    let readers = (0..20).map(|n| tokio::spawn(nodes[n % 2].balance(1))).collect();
    tokio::time::sleep(Duration::from_millis(10)).await;
    readers
}

async fn assert_all_read(readers: Vec<JoinHandle<Result<i64, Error>>>, balance: i64) {
    for reader in join_all(readers).await {
        assert_eq!(reader.unwrap().unwrap(), balance);
    }
}

async fn a_stampede_shares_one_load(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    table.write(1, 10);
    let loader = table.hold(near.balance(1)).await;
    let readers = crowd([&near, &far]).await;
    assert_eq!(far.read(2).await, 0, "another key does not wait");
    assert_eq!(loader.release().await, Some(10));
    assert_all_read(readers, 10).await;
    assert_eq!(table.loads(), 2);
}

async fn one_waiter_takes_over_from_a_loader_that_is_cancelled_panics_or_fails(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    for (round, twist) in (1..).zip([None, Some(Twist::Panic), Some(Twist::Fail)]) {
        near.pay_in(1).await.unwrap();
        let loader = table.hold(near.balance(1)).await;
        let readers = crowd([&near, &far]).await;
        match twist {
            None => loader.cancel().await,
            Some(twist) => {
                table.twist(twist);
                assert_eq!(loader.release().await, None);
            }
        }
        assert_all_read(readers, round).await;
        assert_eq!(table.loads() as i64, 2 * round);
    }
}

async fn waiters_stop_queueing_behind_loads_that_keep_failing(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    // Each load hangs until it is given up, and then fails.
    let mut holds = std::collections::VecDeque::new();
    for _ in 0..20 {
        let ((reached, has_reached), (release, released)) =
            (tokio::sync::oneshot::channel(), tokio::sync::oneshot::channel());
        table.twist(Twist::Hold { reached, released });
        holds.push_back((has_reached, release));
    }
    let readers = crowd([&near, &far]).await;
    let mut failed = 0;
    while table.loads() < failed + 2 {
        assert!(failed < 15, "the loads ran one at a time");
        // Longer than the slowest poll of Redis, so that the waiters see this load.
        tokio::time::sleep(Duration::from_millis(120)).await;
        holds.pop_front().unwrap().0.await.unwrap();
        failed += 1;
    }
    readers.iter().for_each(JoinHandle::abort);
}

async fn a_load_that_overlaps_an_eviction_is_neither_joined_nor_stored(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    let stale = table.hold(near.balance(1)).await;
    far.pay_in(5).await.unwrap();
    assert_eq!(near.read(1).await, 5, "a reader after the eviction loads anew");
    assert_eq!(stale.release().await, Some(0));
    assert_eq!((far.read(1).await, table.loads()), (5, 2));

    let stale = table.hold(near.balance(7)).await;
    far.0.transfer(8, 7, 5).await.unwrap();
    assert_eq!(stale.release().await, Some(0));
    assert_eq!(near.read(7).await, 5, "nor is it stored where no later load has been");
}

async fn a_load_that_overlaps_an_emptying_is_not_stored(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    table.write(1, 10);
    let stale = table.hold(near.balance(1)).await;
    far.0.wipe().await.unwrap();
    assert_eq!(stale.release().await, Some(10));
    assert_eq!(near.read(1).await, 0);
}

async fn a_load_that_overlaps_a_put_does_not_overwrite_it(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    let stale = table.hold(near.balance(1)).await;
    far.set(1, 5).await.unwrap();
    assert_eq!(stale.release().await, Some(0));
    assert_eq!((near.read(1).await, table.loads()), (5, 1));
}

async fn the_slower_of_two_puts_does_not_leave_its_older_value(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    let slow = table.hold(near.set(1, 5)).await;
    far.set(1, 6).await.unwrap();
    slow.release().await.unwrap();
    assert_eq!(near.read(1).await, 6);
}

#[tokio::test]
async fn an_eviction_that_is_long_forgotten_still_stops_an_older_put() {
    let (table, ledger, _) = Backend::Memory.ledgers();
    let slow = table.hold(ledger.set(1, 5)).await;
    ledger.set(1, 6).await.unwrap();
    for id in 10..4300 {
        ledger.0.transfer(id, id + 10_000, 0).await.unwrap();
    }
    slow.release().await.unwrap();
    assert_eq!(ledger.read(1).await, 6);
}

#[test]
fn threads_never_read_less_than_the_last_acknowledged_write() {
    let (_, ledger, _) = Backend::Memory.ledgers();
    let (acknowledged, start) = (AtomicI64::new(0), Barrier::new(4));
    std::thread::scope(|threads| {
        for _ in 0..3 {
            threads.spawn(|| {
                start.wait();
                for _ in 0..2000 {
                    let least = acknowledged.load(SeqCst);
                    assert!(pollster::block_on(ledger.read(1)) >= least);
                }
            });
        }
        start.wait();
        for balance in 1..1000 {
            match balance % 2 {
                0 => pollster::block_on(ledger.pay_in(1)).unwrap(),
                _ => assert_eq!(pollster::block_on(ledger.set(1, balance)).unwrap(), balance),
            }
            acknowledged.store(balance, SeqCst);
        }
    });
}

#[tokio::test]
#[ignore = "needs AOP_TEST_REDIS_URL"]
async fn the_lease_of_a_loader_that_never_returns_runs_out() {
    let redis = open_redis(&redis_url(), &unique_prefix()).lease(Duration::from_millis(20));
    let (table, near, far) = Backend::Redis(Box::new(redis)).ledgers();
    let _stuck = table.hold(near.balance(1)).await;
    assert_eq!((far.read(1).await, table.loads()), (0, 2));
}
