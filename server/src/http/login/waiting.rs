//! Login pages that wait for a phone.
//!
//! A page waits with a request that is held open and then answered whole, so a buffering proxy
//! delays nothing. The approval may reach any node, so each node asks the store for decisions:
//! one query, however many pages wait.

use std::{
    collections::HashMap,
    sync::{Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use tokio::{
    sync::oneshot,
    time::{sleep, timeout},
};

use crate::{
    http::Context,
    model::{Id, Time, minutes},
    store::{self, Store},
};

/// Shorter than the time after which proxies give a request up.
const HOLD: Duration = Duration::from_secs(20);
const POLL_EVERY: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct WaitingRoom {
    /// One request for each attempt. A newer one takes the place of the older, which then ends.
    waiting: Mutex<HashMap<Id, oneshot::Sender<()>>>,
}

impl WaitingRoom {
    fn waiting(&self) -> MutexGuard<'_, HashMap<Id, oneshot::Sender<()>>> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Wakes the pages whose attempts have been decided. It never returns.
    pub async fn watch(&self, store: &Store) {
        loop {
            sleep(POLL_EVERY).await;
            self.waiting().retain(|_, page| !page.is_closed());
            if self.waiting().is_empty() {
                continue;
            }
            // A page that misses its decision here finds it when it next asks.
            for attempt in store.decided_by_phone(Time::now() - minutes(1)).await.unwrap_or_default() {
                self.waiting().remove(&attempt).map(|page| page.send(()));
            }
        }
    }
}

/// Whether the attempt is decided. With `hold`, it waits a while for that.
pub async fn wait(cx: &Context, attempt: Id, hold: bool) -> store::Result<bool> {
    let decided = cx.service.store.decision(attempt).await?.is_some();
    if decided || !hold {
        return Ok(decided);
    }
    let (wake, woken) = oneshot::channel();
    cx.waiting_room.waiting().insert(attempt, wake);
    Ok(matches!(timeout(HOLD, cx.stopping.run_until_cancelled(woken)).await, Ok(Some(Ok(())))))
}
