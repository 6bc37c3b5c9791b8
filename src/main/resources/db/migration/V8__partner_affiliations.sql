-- The affiliations that a partner may hold for our users, so that each is withdrawn even after a restart.
create table partner_affiliation (
  mcptt_id varchar(255) not null,
  group_id varchar(255) not null,
  primary key (mcptt_id, group_id)
);
