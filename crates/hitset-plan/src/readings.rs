//! How a question's inputs were read, and which of those have not been told yet.

use hitset_io::{Reading, Requests, SiteTable};

/// A program may serve requests from any number of inputs, and a summary lists only so many.
const MOST_KEPT: usize = 100;

#[derive(Clone, Debug, Default)]
pub(crate) struct Readings {
    /// The sites, the requests, the table and the forecast, as far as they are known.
    all: Vec<Reading>,
    /// Where the next input of requests goes.
    requests_end: usize,
    untold: Vec<Reading>,
}

impl Readings {
    pub fn of(sites: &SiteTable) -> Self {
        let all = sites.readings().to_vec();
        let requests_end = all.iter().take_while(|own| own.is_of_sites()).count();
        Self { requests_end, untold: all.clone(), all }
    }

    /// Adds requests that have been read to their end.
    pub fn add_requests<R>(&mut self, requests: &Requests<R>) {
        let reading = requests.reading();
        let mut earlier = self.all[..self.requests_end].iter_mut();
        if earlier.any(|own| own.absorb(&reading)) || self.all.len() == MOST_KEPT {
            return;
        }
        let is_all_untold = self.untold.len() == self.all.len();
        self.untold.insert(
            if is_all_untold { self.requests_end } else { self.untold.len() },
            reading.clone(),
        );
        self.all.insert(self.requests_end, reading);
        self.requests_end += 1;
    }

    /// Adds requests that are still to be served, if they can all be read at once, and says whether it did.
    pub fn add_if_short<R>(&mut self, requests: Option<&mut Requests<R>>) -> bool {
        requests.is_some_and(|requests| {
            let is_short = requests.read_if_short();
            if is_short {
                self.add_requests(requests);
            }
            is_short
        })
    }

    pub fn add_forecast(&mut self, reading: Reading) {
        self.untold.push(reading.clone());
        self.all.push(reading);
    }

    pub fn all(&self) -> &[Reading] {
        &self.all
    }

    pub fn take_untold(&mut self) -> Vec<Reading> {
        std::mem::take(&mut self.untold)
    }
}
