//! Written callers, timelines and the course.

mod call_log;
mod callers;
mod comments;
mod conversation;
mod course;
mod files;
mod library;
mod timeline;
mod understanding;
