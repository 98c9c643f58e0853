//! What the shop's methods take and return.

use aop_core::annotate;

use crate::marks::Sensitive;

#[annotate(Sensitive)]
#[derive(Debug)]
pub struct Customer;

#[derive(Debug)]
pub struct Money;

#[derive(Debug)]
pub struct Order;

pub mod stock {
    #[derive(Debug)]
    pub struct Item;
}
