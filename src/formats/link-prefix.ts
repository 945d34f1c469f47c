export const LINK_PREFIX = /^#?design(\d+)\./;

/** Whether a URL's fragment, with or without its "#", is meant to hold a design. */
export const isShareFragment = (hash: string): boolean => LINK_PREFIX.test(hash);
