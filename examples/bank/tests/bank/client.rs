//! A client of one bank.

use serde_json::{Value, json};
use ureq::Agent;

use crate::process::PATIENCE;

#[derive(Clone)]
pub struct Client {
    pub url: String,
    pub authorization: Option<String>,
    agent: Agent,
}

impl Client {
    pub fn new(url: &str, authorization: Option<String>) -> Self {
        let config = Agent::config_builder().http_status_as_error(false).proxy(None);
        // A refusal that leaves the body unread may close its connection, so none is used twice.
        let config = config.max_idle_connections(0).timeout_global(Some(PATIENCE));
        Self { url: url.to_owned(), authorization, agent: config.build().into() }
    }

    pub fn address(&self) -> &str {
        self.url.trim_start_matches("http://")
    }

    pub fn try_send(&self, route: &str, body: &str) -> Result<(u16, Value), ureq::Error> {
        let (method, path) = route.split_once(' ').unwrap();
        let mut request =
            ureq::http::Request::builder().method(method).uri(self.url.clone() + path);
        if let Some(authorization) = &self.authorization {
            request = request.header("authorization", authorization);
        }
        let mut response = match method {
            "POST" => {
                self.agent.run(request.header("content-type", "application/json").body(body)?)
            }
            _ => self.agent.run(request.body(())?),
        }?;
        let text = response.body_mut().read_to_string()?;
        Ok((response.status().as_u16(), serde_json::from_str(&text).expect(&text)))
    }

    pub fn send(&self, route: &str, body: &str) -> (u16, Value) {
        self.try_send(route, body).unwrap()
    }

    pub fn open(&self, balance: i64) -> i64 {
        let opening = json!({ "owner": "Ada", "balance": balance });
        let (status, account) = self.send("POST /accounts", &opening.to_string());
        assert_eq!(status, 201, "{account}");
        account["id"].as_i64().unwrap()
    }

    pub fn balance(&self, id: i64) -> i64 {
        let (status, account) = self.send(&format!("GET /accounts/{id}"), "");
        assert_eq!(status, 200, "{account}");
        account["balance"].as_i64().unwrap()
    }

    pub fn try_transfer(&self, from: i64, to: i64, amount: i64) -> Result<u16, ureq::Error> {
        let transfer = json!({ "from": from, "to": to, "amount": amount });
        Ok(self.try_send("POST /transfers", &transfer.to_string())?.0)
    }

    pub fn transfer(&self, from: i64, to: i64, amount: i64) -> u16 {
        self.try_transfer(from, to, amount).unwrap()
    }
}
