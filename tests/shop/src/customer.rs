//! A bean with two unrelated traits.

use aop_core::prelude::*;

use crate::Health;
use crate::error::StorageError;
use crate::marks::{Audited, Timed};
use crate::model::Customer;
use crate::store::Repository;

#[advisable]
pub trait CustomerRepository: Repository {
    fn save_all(&self, first: &Customer, second: &Customer) -> Result<u64, StorageError>;
    fn find_by_name(&self, name: String) -> Customer;
}

#[advisable]
pub trait CustomerService: Send + Sync {
    fn register(&self, name: String, email: String) -> Customer;
    fn rename(&self, id: u64, name: String);
    fn get_name(&self, id: u64) -> String;
    fn set_active(&self, id: u64, active: bool);
    fn forget(&self, customer: Customer);
}

#[component(name = "customer_service")]
pub struct LocalCustomerService;

#[component]
impl CustomerService for LocalCustomerService {
    #[annotate(Timed)]
    fn register(&self, _name: String, _email: String) -> Customer {
        Customer
    }

    fn rename(&self, _id: u64, _name: String) {}

    fn get_name(&self, _id: u64) -> String {
        String::new()
    }

    fn set_active(&self, _id: u64, _active: bool) {}

    #[annotate(Audited)]
    fn forget(&self, _customer: Customer) {}
}

#[component]
impl Health for LocalCustomerService {
    fn ping(&self) -> bool {
        true
    }
}
