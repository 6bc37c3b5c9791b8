-- The emergency or imminent peril, and the outstanding alerts, of each group that has any.
create table priority_state (
  group_id varchar(255) primary key,
  content varchar not null -- JSON
);
