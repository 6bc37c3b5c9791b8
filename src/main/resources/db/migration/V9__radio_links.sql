create table directory_radio_link (
  name varchar(255) primary key,
  document varchar not null
);
