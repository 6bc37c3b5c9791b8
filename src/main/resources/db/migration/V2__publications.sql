-- What each client has published for an event package: its service settings or its affiliations.
create table publication (
  tag varchar(32) primary key,
  event varchar(32) not null,
  mcptt_id varchar(255) not null,
  client_id varchar(255) not null,
  place integer not null, -- among the user's clients; 0 published longest ago
  expires bigint not null, -- milliseconds since 1970
  content varchar not null
);

create index publication_of_user on publication (mcptt_id, event);
