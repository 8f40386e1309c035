//! A user at a terminal on the Pico's USB serial port.

use std::collections::VecDeque;
use std::time::Duration;

use anyhow::{Result, ensure};

/// Tells the emulator that there is nothing to type.
const NO_KEY: u32 = 0x100;

pub enum Action {
    /// Types a line, and waits for the end of its reply.
    Enter(String),
    /// Types text, and waits for nothing.
    Type(&'static str),
    /// Closes the port for a time. The PC takes no packet meanwhile.
    Close(Duration),
    Wait(Duration),
}

#[derive(Clone, Copy, Default)]
pub enum Port {
    Closed = 0,
    #[default]
    Open = 1,
    Finished = 2,
}

#[derive(Default)]
pub struct Terminal {
    script: VecDeque<Action>,
    port: Port,
    keys: VecDeque<u8>,
    busy_until: Duration,
    /// The echo of the line whose reply has not ended yet.
    awaited_echo: Option<String>,
    screen: String,
    replies: Vec<String>,
}

impl Terminal {
    pub fn new(script: impl IntoIterator<Item = Action>) -> Self {
        Self {
            script: script.into_iter().collect(),
            ..Self::default()
        }
    }

    /// Starts the next action if the last one has ended.
    pub fn port(&mut self, now: Duration) -> Port {
        if self.awaited_echo.is_some() || !self.keys.is_empty() || now < self.busy_until {
            return self.port;
        }
        self.port = Port::Open;
        match self.script.pop_front() {
            Some(Action::Enter(line)) => {
                self.keys.extend(line.bytes().chain([b'\r']));
                self.awaited_echo = Some(line + "\r\n");
                self.screen.clear();
            }
            Some(Action::Type(text)) => self.keys.extend(text.bytes()),
            Some(Action::Close(time)) => (self.port, self.busy_until) = (Port::Closed, now + time),
            Some(Action::Wait(time)) => self.busy_until = now + time,
            None => self.port = Port::Finished,
        }
        self.port
    }

    pub fn next_key(&mut self) -> u32 {
        self.keys.pop_front().map_or(NO_KEY, u32::from)
    }

    pub fn show(&mut self, packet: &[u8]) {
        self.screen += &String::from_utf8_lossy(packet);
        let echo = self.awaited_echo.as_ref();
        let Some((_, reply)) = echo.and_then(|echo| self.screen.split_once(echo)) else {
            return;
        };
        let last_line = reply.lines().last().unwrap_or_default();
        if reply.ends_with('\n') && (last_line == "ok" || last_line.starts_with("error: ")) {
            self.replies.push(reply.trim_end().replace("\r\n", "\n"));
            self.awaited_echo = None;
        }
    }

    /// One for each [`Action::Enter`].
    pub fn replies(self) -> Result<Vec<String>> {
        ensure!(
            matches!(self.port, Port::Finished),
            "time ran out after the replies {:?}, with {:?} on the screen",
            self.replies,
            self.screen
        );
        Ok(self.replies)
    }
}
