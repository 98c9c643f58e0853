//! What is stored, and what removes it.

use std::sync::Arc;
use std::time::Duration;

use aop_core::prelude::*;

use super::ledger::*;
use crate::support::*;

on_both_backends!(
    a_second_read_is_a_hit_and_an_error_is_not_stored,
    a_transfer_evicts_both_its_keys_for_every_method_and_no_other_key,
    a_put_replaces_the_entry_of_its_type_and_evicts_the_others,
    a_failed_write_changes_nothing_unless_it_says_so,
    a_write_that_panics_or_is_cancelled_evicts,
    two_beans_keep_their_own_entries_and_share_evictions,
    an_entry_expires,
    the_oldest_entries_make_room,
);

async fn a_second_read_is_a_hit_and_an_error_is_not_stored(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    table.write(1, 10);
    table.twist(Twist::Fail);
    assert_eq!(near.balance(1).await.unwrap_err().to_string(), "the table is down");
    assert_eq!([near.read(1).await, far.read(1).await, far.read(2).await], [10, 10, 0]);
    assert_eq!(table.loads(), 3);
}

async fn a_transfer_evicts_both_its_keys_for_every_method_and_no_other_key(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    let all = async || [near.read(1).await, near.read(2).await, near.read(3).await];
    assert_eq!((all().await, &*near.0.statement(&1).await.unwrap()), ([0, 0, 0], "0 left"));
    table.write(3, 99);
    far.pay_in(5).await.unwrap();
    assert_eq!((all().await, &*near.0.statement(&1).await.unwrap()), ([5, -5, 0], "5 left"));
}

async fn a_put_replaces_the_entry_of_its_type_and_evicts_the_others(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    near.0.statement(&1).await.unwrap();
    for balance in [7, 8] {
        far.set(1, balance).await.unwrap();
        assert_eq!((near.read(1).await, table.loads()), (balance, 1));
    }
    assert_eq!(near.0.statement(&1).await.unwrap(), "8 left");
}

async fn a_failed_write_changes_nothing_unless_it_says_so(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    table.write(1, 10);
    near.read(1).await;
    (0..3).for_each(|_| table.twist(Twist::Fail));
    far.set(1, 20).await.unwrap_err();
    far.pay_in(5).await.unwrap_err();
    assert_eq!(near.read(1).await, 10);
    far.0.wipe().await.unwrap_err();
    assert_eq!([near.read(1).await, near.read(1).await], [0, 0]);
    assert_eq!(table.loads(), 2);
}

async fn a_write_that_panics_or_is_cancelled_evicts(backend: Backend) {
    let (table, near, far) = backend.ledgers();
    near.read(1).await;
    table.twist(Twist::Panic);
    assert_panics(far.pay_in(5)).await;
    near.comes_to_read(5).await;
    table.hold(far.set(1, 6)).await.cancel().await;
    near.comes_to_read(6).await;
}

async fn two_beans_keep_their_own_entries_and_share_evictions(backend: Backend) {
    let aspect = Arc::new(backend.aspect());
    let [(_, euros), (dollar_table, dollars)] = ["euros", "dollars"].map(|name| {
        let table = Table::default();
        let factory =
            ProxyFactory::new(table.clone()).named(name).shared_aspect(Arc::clone(&aspect));
        (table, Node(factory.build::<dyn Ledger>().unwrap()))
    });
    dollar_table.write(1, 10);
    assert_eq!([euros.read(1).await, dollars.read(1).await], [0, 10]);
    dollar_table.write(1, 11);
    euros.set(1, 5).await.unwrap();
    assert_eq!([euros.read(1).await, dollars.read(1).await], [5, 11]);
}

// Both moka and Redis keep their own time, which a test cannot pause.
async fn an_entry_expires(backend: Backend) {
    let table = Table::default();
    let ledger = Node::new(&table, backend.aspect().ttl(Duration::from_millis(20)));
    ledger.read(1).await;
    table.write(1, 10);
    ledger.comes_to_read(10).await;
}

async fn the_oldest_entries_make_room(backend: Backend) {
    let table = Table::default();
    let ledger = Node::new(&table, backend.aspect().max_entries(3));
    for id in [1, 2, 3, 4, 5, 3, 4, 5] {
        ledger.read(id).await;
    }
    assert_eq!(table.loads(), 5);
    ledger.read(2).await;
    assert_eq!(table.loads(), 6);
}
