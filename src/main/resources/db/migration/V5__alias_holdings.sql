-- The functional aliases that each user has activated.
create table alias_holding (
  mcptt_id varchar(255) primary key,
  tag varchar(40) not null,
  expires bigint not null, -- milliseconds since 1970
  content varchar not null -- a line for each alias: its place among all activations, and its ID
);
