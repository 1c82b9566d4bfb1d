-- The server's own enforcement of the roles. They are named for the database, since roles are shared by a whole cluster.

DO $$
DECLARE
    prefix text := 'hazmark_' || current_database() || '_';
    role text;
BEGIN
    IF octet_length(prefix || 'administrator') > 63 THEN
        RAISE 'the name of a vault''s database can have at most 41 letters';
    END IF;
    INSERT INTO settings VALUES ('role_prefix', prefix);
    FOREACH role IN ARRAY ARRAY['author', 'reviewer', 'reader', 'administrator'] LOOP
        IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = prefix || role) THEN
            EXECUTE format('CREATE ROLE %I NOLOGIN', prefix || role);
        END IF;
    END LOOP;
    EXECUTE format('GRANT %I, %I, %I TO %I WITH ADMIN OPTION',
        prefix || 'author', prefix || 'reviewer', prefix || 'reader', prefix || 'administrator');
    EXECUTE format('GRANT %I TO %I', prefix || 'administrator', session_user);
END $$;

-- `session_user` is who logged in, whatever role they have set since.
CREATE FUNCTION has_role(role text) RETURNS boolean
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = hazmark, pg_temp AS $$
    SELECT pg_has_role(session_user, value || role, 'member') FROM settings WHERE name = 'role_prefix'
$$;

-- An administrator may bring in a new product together with its past reviews and releases.
CREATE FUNCTION is_importing(the_product text) RETURNS boolean
LANGUAGE sql SECURITY DEFINER SET search_path = hazmark, pg_temp AS $$
    SELECT has_role('administrator') AND NOT EXISTS (SELECT FROM versions WHERE product = the_product)
$$;

-- The approvals that no change has followed. Only the triggers write here.
CREATE TABLE standing_approvals (product text, revision bigint, account text, PRIMARY KEY (product, revision, account));

CREATE FUNCTION contribute(the_product text, the_revision bigint) RETURNS void
LANGUAGE plpgsql SET search_path = hazmark, pg_temp AS $$
BEGIN
    INSERT INTO contributions VALUES (the_product, the_revision, session_user) ON CONFLICT DO NOTHING;
    DELETE FROM standing_approvals WHERE product = the_product AND revision = the_revision;
END $$;

-- The lock makes a release wait for changes that are under way, and the other way round.
CREATE FUNCTION open_revision(the_product text, the_revision bigint) RETURNS psi_revisions
LANGUAGE plpgsql SET search_path = hazmark, pg_temp AS $$
DECLARE
    found_row psi_revisions;
BEGIN
    SELECT * INTO found_row FROM psi_revisions
    WHERE product = the_product AND revision = the_revision AND audience = 'internal' FOR SHARE;
    IF NOT FOUND THEN
        RAISE 'there is no PSI revision %', the_revision;
    ELSIF found_row.state IN ('released', 'superseded') THEN
        RAISE 'PSI revision % is released or superseded, and cannot change', the_revision;
    END IF;
    RETURN found_row;
END $$;

CREATE FUNCTION guard_item() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = hazmark, pg_temp AS $$
DECLARE
    item record;
    state text;
BEGIN
    IF TG_OP = 'DELETE' THEN item := OLD; ELSE item := NEW; END IF;
    IF item.revision = 0 AND item.audience = 'internal' AND TG_TABLE_NAME = 'items' THEN
        RETURN item;
    END IF;
    state := (open_revision(item.product, item.revision)).state;
    IF item.audience = 'external' THEN
        RETURN item;
    END IF;
    IF TG_TABLE_NAME = 'items' AND item.collection IN ('comments', 'waivers') THEN
        RETURN item;
    ELSIF state <> 'draft' THEN
        RAISE 'PSI revision % is in review, and its assessment cannot change', item.revision;
    END IF;
    PERFORM contribute(item.product, item.revision);
    RETURN item;
END $$;

CREATE FUNCTION guard_approval() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = hazmark, pg_temp AS $$
DECLARE
    edition bigint := (open_revision(NEW.product, NEW.revision)).edition;
    last_release bigint := (SELECT coalesce(max(revision), 0) FROM releases WHERE product = NEW.product);
    importing boolean := is_importing(NEW.product);
BEGIN
    IF NOT importing AND EXISTS (
        SELECT FROM contributions WHERE product = NEW.product AND revision > last_release AND account = session_user
    ) THEN
        RAISE 'an author cannot review their own revision';
    END IF;
    IF NEW.approved = 'true' AND NEW.edition = edition::text THEN
        INSERT INTO standing_approvals VALUES (NEW.product, NEW.revision, session_user) ON CONFLICT DO NOTHING;
    ELSIF NEW.edition = edition::text AND NOT importing THEN
        DELETE FROM standing_approvals WHERE product = NEW.product AND revision = NEW.revision AND account = session_user;
    END IF;
    RETURN NEW;
END $$;

CREATE FUNCTION guard_revision() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = hazmark, pg_temp AS $$
DECLARE
    same psi_revisions := NEW;
BEGIN
    IF TG_OP = 'INSERT' AND NEW.audience = 'external' THEN
        PERFORM open_revision(NEW.product, NEW.revision);
        RETURN NEW;
    ELSIF TG_OP = 'INSERT' THEN
        IF NEW.state <> 'draft' OR EXISTS (
            SELECT FROM psi_revisions WHERE product = NEW.product AND audience = 'internal'
            AND (revision >= NEW.revision OR state IN ('draft', 'in_review'))
        ) THEN
            RAISE 'a PSI revision starts as a draft, after all the others are closed';
        END IF;
        PERFORM contribute(NEW.product, NEW.revision);
        RETURN NEW;
    ELSIF TG_OP = 'DELETE' THEN
        IF OLD.audience = 'internal' THEN
            RAISE 'a PSI revision cannot be removed';
        END IF;
        PERFORM open_revision(OLD.product, OLD.revision);
        RETURN OLD;
    END IF;

    same.state := OLD.state;
    IF OLD.state IN ('released', 'superseded') THEN
        IF same IS DISTINCT FROM OLD OR NEW.state <> 'superseded'
            OR NOT EXISTS (SELECT FROM releases WHERE product = OLD.product AND revision > OLD.revision)
        THEN
            RAISE 'PSI revision % is released or superseded, and cannot change', OLD.revision;
        END IF;
        RETURN NEW;
    END IF;
    IF (NEW.product, NEW.revision, NEW.audience) <> (OLD.product, OLD.revision, OLD.audience) THEN
        RAISE 'a PSI revision cannot be moved';
    END IF;
    same.released := OLD.released;
    IF same IS DISTINCT FROM OLD AND NEW.audience = 'internal' THEN
        IF NEW.state <> 'draft' THEN
            RAISE 'only a draft can change its assessment';
        END IF;
        PERFORM contribute(NEW.product, NEW.revision);
    END IF;
    IF NEW.released IS NOT NULL AND NOT is_importing(NEW.product)
        AND NOT EXISTS (SELECT FROM standing_approvals WHERE product = NEW.product AND revision = NEW.revision)
    THEN
        RAISE 'PSI revision % needs the approval of a reviewer before its release', NEW.revision;
    END IF;
    RETURN NEW;
END $$;

-- The stage of the safety life cycle moves on after a release. Nothing else does.
CREATE FUNCTION guard_product_revision() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = hazmark, pg_temp AS $$
DECLARE
    item product_revisions := CASE WHEN TG_OP = 'DELETE' THEN OLD ELSE NEW END;
    same product_revisions := item;
    number bigint;
BEGIN
    IF TG_OP = 'UPDATE' THEN
        same.stage := OLD.stage;
        IF same IS DISTINCT FROM OLD THEN
            RAISE 'only the stage of a product revision can be updated';
        END IF;
    ELSIF item.audience = 'external' THEN
        PERFORM open_revision(item.product, item.revision);
    ELSIF item.revision <> 0 OR item.collection <> 'product_revisions' THEN
        RAISE 'this is no row of a product revision';
    ELSE
        FOR number IN SELECT revision FROM psi_revisions
            WHERE product = item.product AND audience = 'internal' AND product_revision = item.id
        LOOP
            PERFORM open_revision(item.product, number), contribute(item.product, number);
        END LOOP;
    END IF;
    RETURN item;
END $$;

CREATE FUNCTION stamp_version() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = hazmark, pg_temp AS $$
BEGIN
    -- A restored history keeps its names.
    IF NOT has_role('administrator') THEN
        NEW.account := session_user;
    END IF;
    RETURN NEW;
END $$;

-- A view runs with its owner's rights, so the policies can ask it without seeing the internal rows.
CREATE VIEW releases WITH (security_barrier) AS
SELECT product, revision FROM psi_revisions WHERE audience = 'internal' AND released IS NOT NULL;

CREATE TRIGGER guard BEFORE INSERT OR UPDATE OR DELETE ON psi_revisions FOR EACH ROW EXECUTE FUNCTION guard_revision();
CREATE TRIGGER guard BEFORE INSERT OR UPDATE OR DELETE ON product_revisions
    FOR EACH ROW EXECUTE FUNCTION guard_product_revision();
CREATE TRIGGER guard BEFORE INSERT ON approvals FOR EACH ROW EXECUTE FUNCTION guard_approval();
CREATE TRIGGER guard BEFORE INSERT ON search FOR EACH ROW WHEN (NEW.audience = 'external') EXECUTE FUNCTION guard_item();
CREATE TRIGGER stamp BEFORE INSERT ON versions FOR EACH ROW EXECUTE FUNCTION stamp_version();

REVOKE ALL ON ALL FUNCTIONS IN SCHEMA hazmark FROM PUBLIC;

-- No role can update an item: a change is a delete and an insert, and both pass the guard.
DO $$
DECLARE
    prefix text := (SELECT value FROM settings WHERE name = 'role_prefix');
    author text := quote_ident(prefix || 'author');
    reviewer text := quote_ident(prefix || 'reviewer');
    reader text := quote_ident(prefix || 'reader');
    administrator text := quote_ident(prefix || 'administrator');
    staff text := author || ', ' || reviewer;
    guarded text[] := ARRAY['hazards', 'zones', 'situations', 'measures', 'safeguards', 'change_requests', 'items',
        'public_files'];
    by_audience text[] := guarded || ARRAY['psi_revisions', 'product_revisions', 'search'];
    name text;
BEGIN
    EXECUTE format('GRANT USAGE ON SCHEMA hazmark TO %s, %s', staff, reader);
    EXECUTE format('GRANT EXECUTE ON FUNCTION has_role, is_importing TO %s, %s', staff, reader);
    EXECUTE format('GRANT SELECT ON ALL TABLES IN SCHEMA hazmark TO %s', staff);
    EXECUTE format('GRANT SELECT ON migrations, releases, settings, files, file_chunks TO %s', reader);

    FOREACH name IN ARRAY guarded LOOP
        EXECUTE format(
            'CREATE TRIGGER guard BEFORE INSERT OR UPDATE OR DELETE ON %I FOR EACH ROW EXECUTE FUNCTION guard_item()', name);
    END LOOP;
    FOREACH name IN ARRAY by_audience || ARRAY['settings', 'files', 'file_chunks', 'contributions'] LOOP
        EXECUTE format('ALTER TABLE %I ENABLE ROW LEVEL SECURITY', name);
        EXECUTE format('CREATE POLICY staff_read ON %I FOR SELECT TO %s USING (true)', name, staff);
    END LOOP;
    FOREACH name IN ARRAY by_audience LOOP
        EXECUTE format('GRANT SELECT ON %I TO %s', name, reader);
        EXECUTE format('GRANT INSERT, DELETE ON %I TO %s', name, author);
        EXECUTE format('CREATE POLICY authors_write ON %I TO %s USING (true)', name, author);
        EXECUTE format('CREATE POLICY readers_read ON %I FOR SELECT TO %s USING '
            '(audience = ''external'' AND (product, revision) IN (SELECT product, revision FROM releases))', name, reader);
    END LOOP;
    FOREACH name IN ARRAY ARRAY['files', 'file_chunks'] LOOP
        EXECUTE format('GRANT INSERT ON %I TO %s', name, staff);
        EXECUTE format('CREATE POLICY staff_add ON %I FOR INSERT TO %s WITH CHECK (true)', name, staff);
        EXECUTE format('CREATE POLICY mending ON %I TO %s USING (true)', name, administrator);
        EXECUTE format(
            'CREATE POLICY readers_read ON %I FOR SELECT TO %s USING (hash IN (SELECT hash FROM public_files))', name, reader);
    END LOOP;
    EXECUTE format('GRANT DELETE ON file_chunks TO %s', administrator);
    EXECUTE format('GRANT UPDATE (size, chunks) ON files TO %s', administrator);

    EXECUTE format('GRANT UPDATE ON psi_revisions TO %s', author);
    EXECUTE format('GRANT UPDATE (stage) ON product_revisions TO %s', author);
    EXECUTE format('GRANT INSERT, UPDATE ON products, library TO %s', author);
    EXECUTE format('GRANT INSERT ON flag_answers, outbox TO %s', author);
    EXECUTE format('GRANT UPDATE (attempts, due, delivered, failure) ON outbox TO %s', author);
    EXECUTE format('GRANT INSERT ON trail, versions TO %s', staff);

    EXECUTE format('GRANT INSERT ON approvals TO %s', reviewer);
    EXECUTE format('GRANT INSERT, DELETE ON items TO %s', reviewer);
    EXECUTE format('CREATE POLICY reviewers_comment ON items TO %s USING '
        '(collection = ''comments'' AND audience = ''internal'' AND revision > 0)', reviewer);

    EXECUTE format('CREATE POLICY readers_read ON settings FOR SELECT TO %s USING (name = ''files'')', reader);
    EXECUTE format('GRANT INSERT, DELETE ON settings, contributions TO %s', administrator);
    EXECUTE format('CREATE POLICY setting ON settings TO %s USING (name <> ''role_prefix'')', administrator);
    EXECUTE format('CREATE POLICY restoring ON contributions TO %s USING (is_importing(product))', administrator);
END $$;
