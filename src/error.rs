//! The one error type, and its stable codes.

/// Why a call gave no answer.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    code: Code,
    message: String,
    line: Option<usize>,
}

/// The result of any call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

macro_rules! codes {
    ($($name:ident = $text:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Code { $($name,)* }

        impl Code {
            fn text(self) -> &'static str {
                match self { $(Self::$name => $text,)* }
            }
        }
    };
}

// Programs match on these texts. Each is explained in docs/api.md.
codes! {
    InvalidArgument = "invalid-argument",
    InvalidModel = "invalid-model",
    InvalidLoad = "invalid-load",
    InvalidTests = "invalid-tests",
    InvalidTasks = "invalid-tasks",
    TooFewTests = "too-few-tests",
    Undetermined = "undetermined",
    OutOfRange = "out-of-range",
    Limit = "limit",
    NoData = "no-data",
    NotText = "not-text",
    BadValue = "bad-value",
    BadUnit = "bad-unit",
    BadStep = "bad-step",
    WattsTable = "watts-table",
    IsALog = "is-a-log",
    NeedsVoltage = "needs-voltage",
    NeedsCapacity = "needs-capacity",
    NeedsCurrent = "needs-current",
    UnknownTask = "unknown-task",
    DependencyCycle = "dependency-cycle",
    DeadlineTooShort = "deadline-too-short",
    Infeasible = "infeasible",
    NotFound = "not-found",
}

impl Code {
    pub(crate) fn error(self, message: impl Into<String>) -> Error {
        Error { code: self, message: message.into(), line: None }
    }
}

/// Returns early with a [`Code`] and a formatted message, at a line of the input if one is given.
macro_rules! fail {
    ($code:ident at $line:expr, $($message:tt)+) => {
        return Err($crate::error::Code::$code.error(format!($($message)+)).at($line))
    };
    ($code:ident, $($message:tt)+) => {
        return Err($crate::error::Code::$code.error(format!($($message)+)))
    };
}
pub(crate) use fail;

impl Error {
    /// A stable name for the kind of error, such as `"bad-value"`.
    pub fn code(&self) -> &'static str {
        self.code.text()
    }

    /// The line of the input that caused it, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    pub(crate) fn is(&self, code: Code) -> bool {
        self.code == code
    }

    pub(crate) fn at(mut self, line: usize) -> Self {
        if self.line.is_some() {
            return self;
        }
        self.line = Some(line);
        self.within(&format!("Line {line}"))
    }

    /// Puts the place of the fault, such as a step or a file, before the message.
    pub(crate) fn within(mut self, place: &str) -> Self {
        self.message = format!("{place}: {}", self.message);
        self
    }
}
